#include "calculi/bang/term.h"

#include "calculi/zipper.h"
#include "support/match.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::calculi::bang {
namespace {

/// Replaces each loose index. `replacement` is also told how many binders lie above it.
Term map_loose(const Term& term,
               llvm::function_ref<Term(std::uint32_t index, std::uint32_t binders)> replacement) {
  Zipper<Calculus> zipper(term);
  bool enter = false;
  do {
    enter = zipper.focus().summary().loose.reach > zipper.binders();
    if (const auto* variable = zipper.focus().as<Bound>(); enter && variable != nullptr) {
      zipper.replace(replacement(variable->index, zipper.binders()));
      enter = false;
    }
  } while (zipper.next(enter));
  return zipper.focus();
}

/// `term`, as it is written under `count` more binders.
Term shift(const Term& term, std::uint32_t count) {
  if (count == 0)
    return term;
  return map_loose(term, [&](std::uint32_t index, std::uint32_t /*binders*/) {
    return term.store().make(Bound{index + count});
  });
}

} // namespace

Calculus::Summary Calculus::summarize(const Shape& shape) {
  return support::match(
      shape, [](const Bound& variable) { return Summary{.loose = Loose::of(variable.index)}; },
      [](const Free&) { return Summary{.has_free_names = true}; },
      [](const Apply& application) {
        const Summary& left = application.function.summary();
        const Summary& right = application.argument.summary();
        const bool redex = is_redex(application);
        return Summary{left.loose | right.loose, left.has_free_names || right.has_free_names,
                       redex || left.has_redex || right.has_redex,
                       redex || left.has_surface_redex || right.has_surface_redex};
      },
      [](const Lambda& lambda) {
        Summary summary = lambda.body.summary();
        summary.loose = summary.loose.outside();
        return summary;
      },
      [](const Thunk& suspended) {
        Summary summary = suspended.body.summary();
        summary.has_surface_redex = false;
        return summary;
      });
}

Term free_variable(Terms& terms, std::string_view name) {
  return terms.make(Free{terms.intern_free(name)});
}

Term apply(const Term& function, const Term& argument) {
  return function.store().make(Apply{function, argument});
}

Term thunk(const Term& body) {
  return body.store().make(Thunk{body});
}

bool is_redex(const Apply& application) {
  const auto* lambda = application.function.as<Lambda>();
  return lambda != nullptr &&
         (lambda->binding == Binding::linear || application.argument.is<Thunk>());
}

Term substitute(const Term& body, const Term& argument) {
  return map_loose(body, [&](std::uint32_t index, std::uint32_t binders) {
    return index == binders ? shift(argument, binders) : body.store().make(Bound{index - 1});
  });
}

} // namespace pcfc::calculi::bang
