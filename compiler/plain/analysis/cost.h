// What arithmetic costs. Numbers have arbitrary precision, so `x + 1` is not cheap: the addition
// copies all of x. For whole expressions, see evaluation.h.
#pragma once

#include "plain/expr.h"

#include <cstdint>

namespace pcfc::plain {

/// The largest number that is stored unboxed in a machine word. Numbers up to this are *small*.
constexpr std::uint64_t largest_word = UINT64_MAX >> 1;

enum class Cost : std::uint8_t {
  constant,
  linear,     ///< Proportional to the length of a number that may be big.
  arithmetic, ///< Worse than linear in the length of the numbers, but sure to end.
  unbounded,  ///< May not end.
};

// The optional parameter `small` names a local that a run-time test has shown to be small.

/// The cost of the operator, once its operands are evaluated.
Cost cost_of(const Arithmetic& node, LocalId small = {});
/// Whether the syntax of `number` shows that its value is small.
bool is_small(const Expr* number, LocalId small = {});
bool is_small_power_of_two(const Expr* expr);
/// Whether `expr` is a literal up to 2^64, which does not fit in a word but is a common modulus.
bool is_wide_literal(const Expr* expr);

} // namespace pcfc::plain
