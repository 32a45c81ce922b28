#include "calculi/bang/reduce.h"

#include "calculi/bang/bang.h"
#include "calculi/zipper.h"

#include <optional>
#include <utility>
#include <vector>

namespace pcfc::calculi::bang {
namespace {

using Summary = Calculus::Summary;

/// The leftmost subterm of `term` that has `property`.
std::optional<unsigned> slot_with(const Term& term, bool Summary::* property) {
  for (unsigned slot = 0; const Term* subterm = child(term, slot); ++slot)
    if (subterm->summary().*property)
      return slot;
  return std::nullopt;
}

class Reducer {
public:
  Reducer(Term term, Order order, support::Stepper& stepper)
      : zipper_(std::move(term)), order_(order), stepper_(stepper) {}

  [[nodiscard]] const Term& focus() const { return zipper_.focus(); }

  /// Figure 3: brings the focus to surface normal form.
  void reduce_surface() {
    const std::size_t top = zipper_.depth();
    while (focus().summary().has_surface_redex || zipper_.depth() > top) {
      if (!focus().summary().has_surface_redex) {
        zipper_.up();
      } else if (const std::optional<unsigned> slot = slot_that_goes_first()) {
        zipper_.down(*slot);
      } else {
        step(top > 0);
        // Of all the context, only the parent can have become a redex.
        if (zipper_.depth() > top)
          zipper_.up();
      }
    }
  }

  /// Figure 4: does the same in each thunk, outermost first. The surface around a thunk stays
  /// normal meanwhile (Corollary 5.4).
  void reduce_thunks() {
    while (focus().summary().has_redex || !zipper_.at_root()) {
      if (const std::optional<unsigned> slot = slot_with(focus(), &Summary::has_redex)) {
        zipper_.down(*slot);
        reduce_surface();
      } else {
        zipper_.up();
      }
    }
  }

private:
  /// The subterm of the focus that holds the next redex, unless the focus itself is next.
  [[nodiscard]] std::optional<unsigned> slot_that_goes_first() const {
    const auto* application = focus().as<Apply>();
    if (order_ == Order::outermost && application != nullptr && is_redex(*application))
      return std::nullopt;
    return slot_with(focus(), &Summary::has_surface_redex);
  }

  void step(bool internal) {
    const Apply& redex = *focus().as<Apply>();
    const bool linear = redex.function.as<Lambda>()->binding == Binding::linear;
    const std::string_view surface_rule = linear ? "beta" : "beta!";
    const std::string_view internal_rule = linear ? "!beta" : "!beta!";
    stepper_.step(internal ? internal_rule : surface_rule,
                  [&](unsigned columns) { return state(columns); });
    zipper_.replace(contract(redex));
  }

  [[nodiscard]] std::string state(unsigned columns) const {
    const auto window = zipper_.window();
    std::vector<std::string_view> outer;
    for (std::uint32_t index = window.term.summary().loose.reach; index-- > 0;)
      outer.push_back(std::get<Lambda>(zipper_.binder(window.binders + index)).name);
    return (window.whole ? "" : "… ") + print(window.term, Room::columns(columns), outer);
  }

  Zipper<Calculus> zipper_;
  Order order_;
  support::Stepper& stepper_;
};

} // namespace

Term contract(const Apply& redex) {
  const Lambda& lambda = *redex.function.as<Lambda>();
  if (lambda.binding == Binding::linear) // (\x. M) N → M[N/x]
    return substitute(lambda.body, redex.argument);
  return substitute(lambda.body, redex.argument.as<Thunk>()->body); // (\!x. M) !N → M[N/x]
}

Term surface_normal_form(Term term, Order order, support::Stepper& stepper) {
  Reducer reducer(std::move(term), order, stepper);
  reducer.reduce_surface();
  return reducer.focus();
}

Term normal_form(Term term, Order order, support::Stepper& stepper) {
  Reducer reducer(std::move(term), order, stepper);
  reducer.reduce_surface();
  reducer.reduce_thunks();
  return reducer.focus();
}

} // namespace pcfc::calculi::bang
