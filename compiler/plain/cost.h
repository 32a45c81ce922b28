// The cost model. A pass that would repeat an evaluation, or do one that the program might not,
// asks here what that costs. Whether it may print is the other half: see effects.h.
//
// Numbers have any size, so `x + 1` is not cheap: it copies x.
#pragma once

#include "plain/program.h"

#include <cstdint>

namespace pcfc::plain {

/// The largest number that is a word of its own, with no object behind it.
constexpr std::uint64_t largest_word = UINT64_MAX >> 1;

/// Evaluating a name costs nothing here, since that happens at most once in any case.
enum class Cost : std::uint8_t {
  constant,   ///< It may be done again, or done in vain.
  linear,     ///< A pass over a number that may be big.
  arithmetic, ///< It grows faster than the numbers do, but it ends.
  unbounded,  ///< It makes a call, and so may not end. Doing it twice can be exponential.
};

// Each may be told of a local that a test has found `small`.

/// The cost of the node itself, apart from its children.
Cost own_cost(const Program& program, const Expr* expr, LocalId small = {});
/// The greatest cost of any node in it, whether that stands in a lazy place or not.
Cost cost_of(const Program& program, const Expr* expr, LocalId small = {});
/// Whether it chooses between two sums or the like, which on small numbers take less time together
/// than a branch that the processor guesses wrongly.
bool is_quick_choice(const Program& program, const Expr* expr);
/// Whether its value is seen to fit in a word.
bool is_small(const Expr* number, LocalId small = {});

} // namespace pcfc::plain
