// Linear combinatory completeness (Theorem 7.3), for the combinators of Definition 7.2:
//
//     I x = x              K x !y = x            D !x = x      F !x !y = !(x y)
//     B x y z = x (y z)    W x !y = x !y !y      δ !x = !!x
//     C x y z = x z y
#include "calculi/bang/bang.h"

#include "support/match.h"

#include <initializer_list>

namespace pcfc::calculi::bang {
namespace {

/// A polynomial has no binders, so its variables are numbered by level: the outermost is 0.
/// The one being abstracted, x, is always the highest that is left.
class Abstraction {
public:
  Abstraction(Terms& terms, std::uint32_t level) : terms_(terms), level_(level) {}

  /// λ*x.e, where x is linear in e: (λ*x.e) x = e.
  Term linear(const Term& e) {
    const auto* application = e.as<Apply>();
    if (application == nullptr)
      return combinator("I");
    const auto& [left, right] = *application;
    if (occurs_in(left))
      return combinator("C", {linear(left), right});
    return right.is<Bound>() ? left : combinator("B", {left, linear(right)});
  }

  /// λ!*x.e: (λ!*x.e) !x = e.
  Term nonlinear(const Term& e) {
    if (!occurs_in(e))
      return combinator("K", {e});
    if (e.is<Bound>())
      return combinator("D");
    if (const auto* suspended = e.as<Thunk>())
      return nonlinear_in_thunk(suspended->body);
    const auto& [left, right] = *e.as<Apply>();
    if (!occurs_in(right))
      return combinator("C", {nonlinear(left), right});
    if (!occurs_in(left))
      return compose(left, right);
    // W f !x = f !x !x, and f gives one !x to each side.
    if (is_thunk_of_variable(right))
      return combinator("W", {nonlinear(left)});
    const Term awaiting_right = combinator("B", {combinator("B"), nonlinear(left)});
    return combinator("W", {combinator("C", {awaiting_right, nonlinear(right)})});
  }

private:
  /// λ!*x.!e, from F !(λ!*x.e) (δ !x) = !((λ!*x.e) !x) = !e.
  Term nonlinear_in_thunk(const Term& e) {
    if (e.is<Bound>())
      return combinator("I");
    if (is_thunk_of_variable(e))
      return combinator("δ");
    return combinator("B", {combinator("F", {thunk(nonlinear(e))}), combinator("δ")});
  }

  /// λ!*x.f e, where x occurs only in e.
  Term compose(const Term& f, const Term& e) {
    return is_thunk_of_variable(e) ? f : combinator("B", {f, nonlinear(e)});
  }

  [[nodiscard]] bool occurs_in(const Term& e) const { return e.summary().loose.reach > level_; }

  static bool is_thunk_of_variable(const Term& e) {
    return e.is<Thunk>() && e.as<Thunk>()->body.is<Bound>();
  }

  Term combinator(std::string_view name, std::initializer_list<Term> arguments = {}) {
    Term result = free_variable(terms_, name);
    for (const Term& argument : arguments)
      result = apply(result, argument);
    return result;
  }

  Terms& terms_;
  std::uint32_t level_;
};

Term polynomial(const Term& term, std::uint32_t binders) {
  return support::match(
      term.shape(),
      [&](const Bound& variable) { return term.store().make(Bound{binders - 1 - variable.index}); },
      [&](const Free&) { return term; },
      [&](const Apply& application) {
        return apply(polynomial(application.function, binders),
                     polynomial(application.argument, binders));
      },
      [&](const Lambda& lambda) {
        const Term body = polynomial(lambda.body, binders + 1);
        Abstraction abstraction(term.store(), binders);
        return lambda.binding == Binding::linear ? abstraction.linear(body)
                                                 : abstraction.nonlinear(body);
      },
      [&](const Thunk& suspended) { return thunk(polynomial(suspended.body, binders)); });
}

} // namespace

Term to_combinators(const Term& term) {
  return polynomial(term, 0);
}

} // namespace pcfc::calculi::bang
