// Evaluation by name and by value (Figure 2).
#include "calculi/lily/lily.h"

#include "calculi/lily/print.h"
#include "calculi/zipper.h"

#include <optional>
#include <utility>

namespace pcfc::calculi::lily {
namespace {

/// The rules with a premise: the subterm that takes the next step, if there is one.
std::optional<unsigned> premise(const Term& term, support::Strategy strategy) {
  if (term.is<Rec>())
    return std::nullopt;
  // s → s' gives s t → s' t, s [σ] → s' [σ] and let !x = s in t → let !x = s' in t.
  if (!is_value(*child(term, 0)))
    return 0;
  // By value, t → t' gives (\x : σ. s) t → (\x : σ. s) t'.
  const auto* application = term.as<Apply>();
  if (strategy == support::Strategy::value && application != nullptr &&
      !is_value(application->argument))
    return 1;
  return std::nullopt;
}

struct Step {
  std::string_view rule;
  Term result;
};

/// The rules without one.
Step axiom(const Term& term, Types& types) {
  if (const auto* node = term.as<Apply>()) // (\x : σ. s) t → s[t/x]
    return {"beta", substitute(node->function.as<Lambda>()->body, node->argument)};
  if (const auto* node = term.as<TypeApply>()) // (/\α. t) [σ] → t[σ/α]
    return {"type", substitute(node->function.as<TypeLambda>()->body, node->argument, types)};
  if (const auto* node = term.as<Let>()) // let !x = !s in t → t[s/x]
    return {"let", substitute(node->body, node->subject.as<Thunk>()->body)};
  return {"rec", substitute(term.as<Rec>()->body, term)}; // rec x : σ. t → t[rec x : σ. t/x]
}

} // namespace

Term reduce_to_value(Term term, support::Strategy strategy, Program& program,
                     support::Stepper& stepper) {
  Zipper<Calculus> zipper(std::move(term));
  const auto state = [&](unsigned columns) {
    const auto window = zipper.window();
    return (window.whole ? "" : "… ") +
           print(window.term, {Room::columns(columns), &program.abbreviations});
  };
  while (!is_value(zipper.focus()) || !zipper.at_root()) {
    if (is_value(zipper.focus())) {
      zipper.up();
    } else if (const std::optional<unsigned> slot = premise(zipper.focus(), strategy)) {
      zipper.down(*slot);
    } else {
      if (const auto* rec = zipper.focus().as<Rec>())
        stepper.enter(rec->span);
      Step step = axiom(zipper.focus(), program.types);
      stepper.step(step.rule, state);
      zipper.replace(std::move(step.result));
    }
  }
  return zipper.focus();
}

} // namespace pcfc::calculi::lily
