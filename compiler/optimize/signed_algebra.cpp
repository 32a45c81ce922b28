// The laws of the signed operators.
#include "optimize/algebra.h"

#include "support/scalar.h"

namespace pcfc::optimize {

using enum Operator;
using support::Integer;

std::optional<Integer> integer_of(const Expr* expr) {
  const support::Natural* const code = constant_of(expr);
  return code != nullptr ? std::optional(support::decode_integer(*code)) : std::nullopt;
}

std::optional<Shift> as_shift(const Expr* expr) {
  const auto* const node = expr->as<Arithmetic>();
  if (node == nullptr || (node->op != iadd && node->op != isub))
    return std::nullopt;
  const std::optional<Integer> amount = integer_of(node->right);
  if (!amount)
    return std::nullopt;
  return Shift{node->left, node->op == iadd ? *amount : Integer(-*amount)};
}

const Expr* Algebra::integer(const Integer& value) {
  return number(support::encode_integer(value));
}

// Builds `base + amount`. The constant is kept positive, the fast case in the generated code.
const Expr* Algebra::shift(const Expr* base, Integer amount) {
  if (const std::optional<Shift> inner = as_shift(base))
    return shift(inner->base, inner->amount + amount);
  if (amount == 0)
    return base;
  return context_.program.make(Arithmetic{amount > 0 ? iadd : isub, base, integer(abs(amount))},
                               span_);
}

const Expr* Algebra::rewrite_signed(Operator op, const Expr* left, const Expr* right) {
  const std::optional<Integer> constant = integer_of(right);
  if (constant && (op == iadd || op == isub) && (*constant <= 0 || as_shift(left)))
    return shift(left, op == iadd ? *constant : Integer(-*constant));
  if (constant && op == imul && (*constant == 0 || *constant == 1))
    return *constant == 0 ? seq(left, right) : left;
  if (constant == 1 && (op == idiv || is_power(op)))
    return left;
  if (left->is<Number>() && (op == iadd || op == imul))
    return make(op, right, left);

  if (const Arithmetic* const difference = right->as(isub);
      difference != nullptr && left->is_number(0)) {
    if (op == isub || op == ilt) // 0 - (a - b) = b - a, and 0 < a - b when b < a
      return make(op, difference->right, difference->left);
  }
  if (const Arithmetic* const difference = left->as(isub);
      difference != nullptr && op == ilt && right->is_number(0))
    return make(ilt, difference->left, difference->right);
  return nullptr;
}

} // namespace pcfc::optimize
