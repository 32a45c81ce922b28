#include "optimize/algebra.h"

#include "plain/traverse.h"
#include "support/scalar.h"

#include <llvm/ADT/STLExtras.h>

#include <optional>

namespace pcfc::optimize {
namespace {

using support::decode_integer;
using support::encode_integer;
using support::Natural;

/// Larger constants are left to the run time, which may never need them.
constexpr std::size_t largest_folded_bits = 4096;
constexpr std::size_t largest_compared_operand = 16;
constexpr std::size_t largest_choice = 32;

std::size_t bits(const Natural& value) {
  return mpz_sizeinbase(value.get_mpz_t(), 2);
}

std::optional<support::Integer> power_of(const support::Integer& base, const Natural& exponent) {
  if (exponent > largest_folded_bits / bits(base))
    return std::nullopt;
  support::Integer power;
  mpz_pow_ui(power.get_mpz_t(), base.get_mpz_t(), exponent.get_ui());
  return power;
}

std::optional<Natural> fold(Operator op, const Natural& left, const Natural& right) {
  if (bits(left) + bits(right) > largest_folded_bits)
    return std::nullopt;
  using enum lrec::Operation;
  const support::Integer a = is_signed(op) ? decode_integer(left) : left;
  const support::Integer b = is_signed(op) ? decode_integer(right) : right;
  const auto encode = [&](const support::Integer& value) {
    return is_signed(op) ? encode_integer(value) : std::max<Natural>(value, 0);
  };
  switch (operation_of(op)) {
  case sum: return encode(a + b);
  case difference: return encode(a - b);
  case product: return encode(a * b);
  case quotient: return b == 0 ? right : encode(a / b);
  case remainder: return b == 0 ? left : encode(a % b);
  case equality: return a == b ? 0 : 1;
  case order: return a < b ? 0 : 1;
  case power: break;
  }
  const auto result = power_of(a, std::max<Natural>(b, 0));
  return result ? std::optional(encode(*result)) : std::nullopt;
}

bool equal(const Expr* left, const Expr* right) {
  return is_smaller_than(largest_compared_operand, left) && same(left, right);
}

bool is_difference(const Expr* expr, const Expr* left, const Expr* right) {
  const Arithmetic* const difference = expr->as(Operator::sub);
  return difference != nullptr && equal(difference->left, left) && equal(difference->right, right);
}

bool have_same_operands(const Arithmetic& first, const Arithmetic& second) {
  return (equal(first.left, second.left) && equal(first.right, second.right)) ||
         (equal(first.left, second.right) && equal(first.right, second.left));
}

bool is_choice_of_constants(const Expr* expr) {
  return expr->is<If>() && is_smaller_than(largest_choice, expr) &&
         llvm::all_of(leaves_of(expr), [](const Expr* leaf) { return leaf->is<Number>(); });
}

bool is_flat(const Expr* expr) {
  const auto* const lazy = expr->as<LazyNumber>();
  return expr->is<Number>() || expr->is<Arithmetic>() ||
         (lazy != nullptr && lazy->op == LazyOperator::finish);
}

} // namespace

ExprVector leaves_of(const Expr* expr) {
  ExprVector leaves;
  for (ExprVector waiting{expr}; !waiting.empty();) {
    const Expr* const next = waiting.pop_back_val();
    if (const auto* const branch = next->as<If>())
      waiting.append({branch->zero, branch->positive});
    else if (!next->is<Diverge>())
      leaves.push_back(next);
  }
  return leaves;
}

const Expr* Algebra::map_leaves(const Expr* expr,
                                llvm::function_ref<const Expr*(const Expr*)> rewriter) {
  if (const auto* const node = expr->as<If>())
    return branch(node->test, map_leaves(node->zero, rewriter),
                  map_leaves(node->positive, rewriter));
  return expr->is<Diverge>() ? expr : rewriter(expr);
}

const Expr* Algebra::make(Operator op, const Expr* left, const Expr* right) {
  const Expr* const simpler = rewrite(op, left, right);
  if (simpler == nullptr)
    return context_.program.make(Arithmetic{op, left, right}, span_);
  context_.count(Rule::fold_arithmetic);
  return simpler;
}

bool is_short_power(Operator op, const Expr* right) {
  const unsigned long scale = is_signed(op) ? 2 : 1;
  return is_power(op) && (right->is_number(2 * scale) || right->is_number(3 * scale) ||
                          right->is_number(4 * scale));
}

const Expr* Algebra::multiply_out(Operator power, const Expr* base, const Expr* exponent) {
  context_.count(Rule::expand_power);
  const Expr* product = base;
  for (auto left = constant_of(exponent)->get_ui() / (is_signed(power) ? 2 : 1); left > 1; --left)
    product = make(is_signed(power) ? Operator::imul : Operator::mul, product, base);
  return product;
}

const Expr* Algebra::rewrite(Operator op, const Expr* left, const Expr* right) {
  // The operand keeps its place, which the message about the loop names.
  if (left->is<Diverge>() || right->is<Diverge>())
    return left->is<Diverge>() ? left : right;
  if (left->is<Number>() && right->is<Number>()) {
    const std::optional<Natural> value = fold(op, *constant_of(left), *constant_of(right));
    return value ? number(*value) : nullptr;
  }
  // (ifz t then 1 else 2) + 3 becomes ifz t then 4 else 5.
  if (right->is<Number>() && is_choice_of_constants(left))
    return map_leaves(left, [&](const Expr* leaf) { return make(op, leaf, right); });
  if (is_signed(op))
    return rewrite_signed(op, left, right);
  if (right->is<Number>())
    return with_constant(op, left, *constant_of(right));
  if (left->is<Number>() && (op == Operator::add || op == Operator::mul || op == Operator::eq))
    return make(op, right, left);
  if (left->is_number(0) && (op == Operator::sub || op == Operator::div || op == Operator::mod))
    return seq(right, left);
  return cancel(op, left, right);
}

const Expr* Algebra::cancel(Operator op, const Expr* left, const Expr* right) {
  // a - a = 0, a == a is true, and a < a is false.
  const bool cancels = op == Operator::sub || op == Operator::eq || op == Operator::lt;
  if (cancels && equal(left, right))
    return seq(left, number(op == Operator::lt ? 1 : 0));
  // a - (a / b) * b = a % b
  if (const Arithmetic* const product = right->as(Operator::mul);
      op == Operator::sub && product != nullptr)
    if (const Arithmetic* const quotient = product->left->as(Operator::div);
        quotient != nullptr && equal(quotient->left, left) &&
        equal(quotient->right, product->right))
      return make(Operator::mod, left, quotient->right);
  return nullptr;
}

const Expr* Algebra::with_constant(Operator op, const Expr* left, const Natural& right) {
  const bool scales = op == Operator::mul || op == Operator::div || op == Operator::pow;
  if (right == 0 && (op == Operator::add || op == Operator::sub || op == Operator::mod))
    return left;
  // a * 0 and a / 0 are 0, a ^ 0 is 1, and a < 0 is false.
  if (right == 0 && op != Operator::eq)
    return seq(left, number(op == Operator::pow || op == Operator::lt ? 1 : 0));
  if (right == 1 && scales)
    return left;
  const auto* const inner = left->as<Arithmetic>();
  if (inner == nullptr)
    return nullptr;
  // On integers, a + c == b when a == b - c.
  if (const std::optional<Shift> shifted = as_shift(left); shifted && op == Operator::eq)
    return make(op, shifted->base, integer(decode_integer(right) - shifted->amount));
  if (op == Operator::eq && right == 0) {
    if (inner->op == Operator::isub)
      return make(op, inner->left, inner->right);
    if (is_comparison(inner->op))
      return left;
    // (a - b) + (b - a) is 0 when a = b.
    if (const Arithmetic* const half = inner->left->as(Operator::sub);
        inner->op == Operator::add && half != nullptr &&
        is_difference(inner->right, half->right, half->left))
      return make(Operator::eq, half->left, half->right);
  }
  return inner->right->is<Number>() ? merge_constants(op, *inner, right) : nullptr;
}

const Expr* Algebra::merge_constants(Operator op, const Arithmetic& inner, const Natural& right) {
  const Natural& first = *constant_of(inner.right);
  if (op == inner.op && (op == Operator::add || op == Operator::sub))
    return make(op, inner.left, first + right);
  if (op == inner.op && (op == Operator::mul || op == Operator::div)) {
    const std::optional<Natural> product = fold(Operator::mul, first, right);
    return product ? make(op, inner.left, *product) : nullptr;
  }
  // (x + a) - b merges. (x - a) + b does not, because x - a stops at 0.
  if (op == Operator::sub && inner.op == Operator::add)
    return first >= right ? make(Operator::add, inner.left, first - right)
                          : make(Operator::sub, inner.left, right - first);
  return nullptr;
}

const Expr* Algebra::make(LazyOperator op, const Expr* operand) {
  const auto* const inner = operand->as<LazyNumber>();
  if (op == LazyOperator::peel && inner != nullptr && inner->op == LazyOperator::successor)
    return inner->operand;
  // A flat number has no thunk under an S. `S t` has a value even if t diverges, so `S t` becomes
  // an addition only when t is a literal.
  if (op == LazyOperator::successor ? !operand->is<Number>() : !is_flat(operand))
    return context_.program.make(LazyNumber{op, operand}, span_);
  if (op == LazyOperator::finish)
    return operand;
  return make(op == LazyOperator::peel ? Operator::sub : Operator::add, operand, 1);
}

const Expr* Algebra::branch(const Expr* test, const Expr* zero, const Expr* positive) {
  const Expr* const simpler = rewrite_branch(test, zero, positive);
  return simpler != nullptr ? simpler : context_.program.make(If{test, zero, positive}, span_);
}

const Expr* Algebra::rewrite_branch(const Expr* test, const Expr* zero, const Expr* positive) {
  if (test->is<Number>())
    return test->is_number(0) ? zero : positive;
  if (zero->is_atom() && same(zero, positive))
    return seq(test, zero);
  if (zero->is_number(0) && positive->is_number(1) && is_flat(test))
    return make(Operator::eq, test, 0);
  const auto* const comparison = test->as<Arithmetic>();
  if (comparison == nullptr || !is_comparison(comparison->op))
    return nullptr;
  if (comparison->op == Operator::lt)
    return rewrite_order(*comparison, zero, positive);
  // If a = b, then a < b is false too.
  const auto* const order = positive->as<Arithmetic>();
  const bool is_implied = comparison->op == Operator::eq && zero->is_number(1) &&
                          order != nullptr && is_comparison(order->op) &&
                          order->op != Operator::eq && have_same_operands(*comparison, *order);
  return is_implied ? positive : nullptr;
}

// if a < b then less else rest
const Expr* Algebra::rewrite_order(const Arithmetic& test, const Expr* less, const Expr* rest) {
  const Expr* const a = test.left;
  const Expr* const b = test.right;
  // Subtraction of naturals stops at 0, so a test that only guards against that is redundant.
  if (less->is_number(0) && is_difference(rest, a, b))
    return rest;
  if (rest->is_number(0) && is_difference(less, b, a))
    return less;
  // if a < b then false else a - b == 0 becomes a == b.
  if (const Arithmetic* const is_zero = rest->as(Operator::eq);
      less->is_number(1) && is_zero != nullptr && is_zero->right->is_number(0) &&
      is_difference(is_zero->left, a, b))
    return make(Operator::eq, a, b);
  // if a < b then x else if b < a then x else y becomes if a == b then y else x.
  const auto* const inner = rest->as<If>();
  const Arithmetic* const greater = inner != nullptr ? inner->test->as(Operator::lt) : nullptr;
  if (greater != nullptr && equal(greater->left, b) && equal(greater->right, a) &&
      equal(less, inner->zero))
    return branch(make(Operator::eq, a, b), inner->positive, less);
  return nullptr;
}

const Expr* Algebra::seq(const Expr* subject, const Expr* body) {
  return subject->is<Number>() ? body : context_.program.make(Seq{subject, body}, span_);
}

const Expr* Algebra::refold(const Expr* expr) {
  if (const auto* const node = expr->as<Arithmetic>())
    return make(node->op, node->left, node->right);
  if (const auto* const node = expr->as<If>())
    return branch(node->test, node->zero, node->positive);
  if (const auto* const node = expr->as<Seq>())
    return seq(node->subject, node->body);
  return expr;
}

} // namespace pcfc::optimize
