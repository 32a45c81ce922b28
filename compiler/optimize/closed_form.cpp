#include "optimize/closed_form.h"

#include "plain/traverse.h"

#include <utility>

namespace pcfc::optimize {

using enum Operator;

bool ClosedForms::is_invariant(const Expr* expr) const {
  bool invariant = true;
  for_each_node(expr, [&](const Expr* node) {
    invariant &= !node->is<Local>() || !variables_.contains(node->as<Local>()->id);
  });
  return invariant;
}

const Expr* ClosedForms::repeat(const Expr* step, LocalId variable, const Expr* start,
                                const Expr* times) {
  if (step->is_local(variable))
    return start;
  if (is_invariant(step))
    return step;
  if (const std::optional<Affine> affine = as_affine(step, variable))
    return repeat_affine(*affine, start, times);
  // Subtraction stops at 0, and subtracting the whole amount at once stops there too.
  if (const Expr* const amount = fall(step, variable))
    return algebra_.make(sub, start, algebra_.make(mul, times, amount));
  if (const Expr* const amount = signed_rise(step, variable))
    return algebra_.make(iadd, start, algebra_.make(imul, algebra_.to_integer(times), amount));
  if (const auto* const branch = step->as<If>())
    return repeat_test(*branch, variable, start, times);
  if (const auto* const split = step->as<Split>();
      split != nullptr && split->subject->is_local(variable))
    return repeat_pair(*split, start, times);
  if (const auto* const seq = step->as<Seq>(); seq != nullptr && is_invariant(seq->subject)) {
    const Expr* const rest = repeat(seq->body, variable, start, times);
    return rest != nullptr ? algebra_.seq(seq->subject, rest) : nullptr;
  }
  return nullptr;
}

std::optional<ClosedForms::Affine> ClosedForms::as_affine(const Expr* step, LocalId variable) {
  if (step->is_local(variable))
    return Affine{algebra_.number(1), algebra_.number(0)};
  const auto* const node = step->as<Arithmetic>();
  if (node == nullptr || (node->op != add && node->op != mul))
    return std::nullopt;
  const auto [moving, other] = is_invariant(node->left) ? std::pair(node->right, node->left)
                                                        : std::pair(node->left, node->right);
  const std::optional<Affine> inner = as_affine(moving, variable);
  if (!inner)
    return std::nullopt;
  if (is_invariant(other) && node->op == add)
    return Affine{inner->factor, algebra_.make(add, inner->offset, other)};
  if (is_invariant(other))
    return Affine{algebra_.make(mul, inner->factor, other),
                  inner->offset->is_number(0) ? inner->offset
                                              : algebra_.make(mul, inner->offset, other)};
  const std::optional<Affine> second = node->op == add ? as_affine(other, variable) : std::nullopt;
  if (!second)
    return std::nullopt;
  return Affine{algebra_.make(add, inner->factor, second->factor),
                algebra_.make(add, inner->offset, second->offset)};
}

// Repeating `x * a + b` t times gives x * a^t + b * (a^t - 1) / (a - 1). Where x or b is 0, its
// product skips the power, which may be enormous.
const Expr* ClosedForms::repeat_affine(Affine step, const Expr* start, const Expr* times) {
  if (step.factor->is_number(1))
    return algebra_.make(add, start, algebra_.make(mul, times, step.offset));
  const Expr* const power = algebra_.make(pow, step.factor, times);
  // The loop evaluates the factor even when `value` is 0, so the closed form must too.
  const auto scaled = [&](const Expr* value, const Expr* scale) {
    return algebra_.branch(value, algebra_.seq(step.factor, algebra_.number(0)),
                           algebra_.make(mul, value, scale));
  };
  if (step.offset->is_number(0))
    return scaled(start, power);
  const support::Natural* const factor = constant_of(step.factor);
  if (factor == nullptr || *factor == 0)
    return nullptr;
  return algebra_.make(
      add, scaled(start, power),
      scaled(step.offset, algebra_.make(div, algebra_.make(sub, power, 1), *factor - 1)));
}

const Expr* ClosedForms::repeat_test(const If& step, LocalId variable, const Expr* start,
                                     const Expr* times) {
  // Every round takes the same branch.
  if (is_invariant(step.test)) {
    const Expr* const zero = repeat(step.zero, variable, start, times);
    const Expr* const positive = repeat(step.positive, variable, start, times);
    return zero != nullptr && positive != nullptr ? algebra_.branch(step.test, zero, positive)
                                                  : nullptr;
  }
  // if x + 1 == bound then 0 else x + 1. This counter wraps only if it starts below the bound.
  if (const Arithmetic* const equal = step.test->as(eq);
      equal != nullptr && step.zero->is_number(0)) {
    const auto [next, bound] = is_invariant(equal->left) ? std::pair(equal->right, equal->left)
                                                         : std::pair(equal->left, equal->right);
    const Expr* const amount = rise(next, variable);
    if (amount == nullptr || !amount->is_number(1) || !is_invariant(bound) ||
        !same(next, step.positive))
      return nullptr;
    const Expr* const total = algebra_.make(add, start, times);
    return algebra_.branch(algebra_.make(lt, start, bound), algebra_.make(mod, total, bound),
                           total);
  }
  if (!step.test->is_local(variable))
    return nullptr;
  // From its second round on, a choice between two constants repeats itself every two rounds.
  if (step.zero->is<Number>() && step.positive->is<Number>()) {
    const auto again = [&](const Expr* choice) {
      return algebra_.map_leaves(choice, [&](const Expr* leaf) {
        return algebra_.branch(leaf, step.zero, step.positive);
      });
    };
    const Expr* const once = program_.make(If{start, step.zero, step.positive}, span_);
    const Expr* const twice =
        program_.make(If{start, again(step.zero), again(step.positive)}, span_);
    const Expr* const thrice = again(twice);
    const Expr* const later = algebra_.branch(algebra_.make(mod, times, 2), twice, thrice);
    return same(once, thrice) ? later : algebra_.branch(algebra_.make(sub, times, 1), once, later);
  }
  // ifz x then 0 else x * c, which does not evaluate c if x is 0.
  const std::optional<Affine> product = as_affine(step.positive, variable);
  if (!step.zero->is_number(0) || !product || !product->offset->is_number(0))
    return nullptr;
  return algebra_.branch(start, step.zero, repeat_affine(*product, start, times));
}

const Expr* ClosedForms::repeat_pair(const Split& step, const Expr* start, const Expr* times) {
  const auto* const pair = step.body->as<Pair>();
  if (pair == nullptr)
    return nullptr;
  add_variable(step.first);
  add_variable(step.second);
  const Pair repeated{repeat(pair->first, step.first, program_.use(step.first), times),
                      repeat(pair->second, step.second, program_.use(step.second), times)};
  if (repeated.first == nullptr || repeated.second == nullptr)
    return nullptr;
  return program_.make(Split{step.first, step.second, start, program_.make(repeated, span_)},
                       span_);
}

const Expr* ClosedForms::rise(const Expr* step, LocalId variable) {
  const std::optional<Affine> affine = as_affine(step, variable);
  return affine && affine->factor->is_number(1) ? affine->offset : nullptr;
}

const Expr* ClosedForms::signed_rise(const Expr* step, LocalId variable) {
  if (step->is_local(variable))
    return algebra_.number(0);
  const auto* const node = step->as<Arithmetic>();
  if (node == nullptr || (node->op != iadd && node->op != isub))
    return nullptr;
  const bool is_swapped = node->op == iadd && is_invariant(node->left);
  const Expr* const amount = is_swapped ? node->left : node->right;
  const Expr* const earlier = signed_rise(is_swapped ? node->right : node->left, variable);
  return earlier != nullptr && is_invariant(amount) ? algebra_.make(node->op, earlier, amount)
                                                    : nullptr;
}

const Expr* ClosedForms::fall(const Expr* step, LocalId variable) {
  if (step->is_local(variable))
    return algebra_.number(0);
  const Arithmetic* const difference = step->as(sub);
  if (difference == nullptr || !is_invariant(difference->right))
    return nullptr;
  const Expr* const earlier = fall(difference->left, variable);
  return earlier != nullptr ? algebra_.make(add, earlier, difference->right) : nullptr;
}

} // namespace pcfc::optimize
