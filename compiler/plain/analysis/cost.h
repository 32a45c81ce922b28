// The cost model. A pass asks for the cost of an expression before it duplicates the evaluation, or
// speculates it (evaluates it where the program might not). The pass must also ask effects.h
// whether the expression may print.
//
// Numbers have arbitrary precision, so `x + 1` is not cheap: the addition copies all of x.
#pragma once

#include "plain/program.h"

#include <cstdint>

namespace pcfc::plain {

/// The largest number that is stored unboxed in a machine word. Numbers up to this are *small*.
constexpr std::uint64_t largest_word = UINT64_MAX >> 1;

/// Evaluating a variable or a constant counts as free, since call by need does so at most once.
enum class Cost : std::uint8_t {
  constant,   ///< Cheap enough to duplicate or to speculate.
  linear,     ///< Proportional to the length of a number that may be big.
  arithmetic, ///< Worse than linear in the length of the numbers, but sure to terminate.
  unbounded,  ///< May not terminate, as with a call. Duplicating it can take exponential time.
};

// The optional parameter `small` names a local that a run-time test has shown to be small.

/// The cost of the node itself, apart from its children.
Cost own_cost(const Program& program, const Expr* expr, LocalId small = {});
/// The greatest own_cost of any node in `expr`, including the nodes in lazy positions.
Cost cost_of(const Program& program, const Expr* expr, LocalId small = {});
/// Whether `expr` is an `if` between two short arithmetic expressions. On small numbers, computing
/// both and selecting one is faster than a mispredicted branch.
bool is_quick_choice(const Program& program, const Expr* expr);
/// Whether the syntax of `number` shows that its value is small.
bool is_small(const Expr* number, LocalId small = {});

} // namespace pcfc::plain
