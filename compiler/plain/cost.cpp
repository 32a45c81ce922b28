#include "plain/cost.h"

#include "plain/traverse.h"
#include "support/match.h"

#include <algorithm>
#include <bit>

namespace pcfc::plain {
namespace {

bool is_small_divisor(const Expr* expr) {
  return expr->is<Number>() && is_small(expr) && !expr->is_number(0);
}

/// The runtime does each of these without a pass over the limbs of the other operand.
bool takes_constant_time(const Arithmetic& node, LocalId small) {
  const auto [op, left, right] = node;
  if (is_comparison(op))
    return is_small(left, small) || is_small(right, small);
  if (right->is_number(0) && op != Operator::idiv && op != Operator::imod && op != Operator::ipow)
    return true;
  if (left->is_number(0) && (!is_signed(op) || op == Operator::iadd || op == Operator::imul))
    return true;
  if (op == Operator::mul && (left->is_number(1) || right->is_number(1)))
    return true;
  if (op == Operator::mod && is_small_divisor(right) &&
      std::has_single_bit(right->as<Number>()->value->get_ui()))
    return true;
  return !is_power(op) && is_small(left, small) && is_small(right, small);
}

} // namespace

bool is_small(const Expr* number, LocalId small) {
  if (const auto* const literal = number->as<Number>())
    return *literal->value <= largest_word;
  const auto* const node = number->as<Arithmetic>();
  if (node == nullptr)
    return number->is_local(small);
  if (node->op == Operator::mod || node->op == Operator::imod)
    return is_small_divisor(node->right);
  return is_comparison(node->op) ||
         ((node->op == Operator::sub || node->op == Operator::div) && is_small(node->left, small));
}

Cost own_cost(const Program& program, const Expr* expr, LocalId small) {
  using support::OneOf;
  return support::match(
      expr->node,
      [&](const Call&) {
        return expr->is_atom() || program.is_closure(expr) ? Cost::constant : Cost::unbounded;
      },
      [&](const Arithmetic& node) {
        return takes_constant_time(node, small) ? Cost::constant : Cost::arithmetic;
      },
      [](OneOf<Apply, LazyNumber, Put> auto) { return Cost::unbounded; },
      [](OneOf<Local, Number, Let, Pair, Split, Seq, If, Diverge> auto) { return Cost::constant; });
}

Cost cost_of(const Program& program, const Expr* expr, LocalId small) {
  Cost cost = Cost::constant;
  for_each_node(expr,
                [&](const Expr* node) { cost = std::max(cost, own_cost(program, node, small)); });
  return cost;
}

} // namespace pcfc::plain
