#include "plain/analysis/cost.h"

#include <bit>

namespace pcfc::plain {
namespace {

bool is_small_divisor(const Expr* expr) {
  return expr->is<Number>() && is_small(expr) && !expr->is_number(0);
}

/// Whether the runtime computes `node` without reading every limb (word) of a big operand.
bool takes_constant_time(const Arithmetic& node, LocalId small) {
  const auto [op, left, right] = node;
  if (is_comparison(op))
    return is_small(left, small) || is_small(right, small);
  if (right->is_number(0) && !(is_signed(op) && (is_division(op) || is_power(op))))
    return true;
  if (left->is_number(0) && (!is_signed(op) || op == Operator::iadd || op == Operator::imul))
    return true;
  if (op == Operator::mul && (left->is_number(1) || right->is_number(1)))
    return true;
  if (op == Operator::mod && is_small_power_of_two(right))
    return true;
  return !is_power(op) && is_small(left, small) && is_small(right, small);
}

} // namespace

bool is_small(const Expr* number, LocalId small) {
  if (const auto* const literal = number->as<Number>())
    return mpz_sizeinbase(literal->value->get_mpz_t(), 2) <=
           std::size_t{std::bit_width(largest_word)};
  const auto* const node = number->as<Arithmetic>();
  if (node == nullptr)
    return number->is_local(small);
  if (is_remainder(node->op))
    return is_small_divisor(node->right);
  return is_comparison(node->op) ||
         ((node->op == Operator::sub || node->op == Operator::div) && is_small(node->left, small));
}

bool is_small_power_of_two(const Expr* expr) {
  return is_small_divisor(expr) && mpz_popcount(expr->as<Number>()->value->get_mpz_t()) == 1;
}

bool is_wide_literal(const Expr* expr) {
  return expr->is<Number>() && *expr->as<Number>()->value <= (support::Natural(1) << 64);
}

Cost cost_of(const Arithmetic& node, LocalId small) {
  if (takes_constant_time(node, small))
    return Cost::constant;
  const bool scales = operation_of(node.op) == lrec::Operation::product || is_division(node.op);
  const bool is_short = is_small(node.left, small) || is_small(node.right, small);
  return is_power(node.op) || (scales && !is_short) ? Cost::arithmetic : Cost::linear;
}

} // namespace pcfc::plain
