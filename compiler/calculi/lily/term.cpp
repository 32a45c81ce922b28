#include "calculi/lily/term.h"

#include "support/match.h"

#include <utility>

namespace pcfc::calculi::lily {
namespace {

using Shape = Calculus::Shape;
using Summary = Calculus::Summary;

Summary operator|(const Summary& left, const Summary& right) {
  return {left.variables | right.variables, left.type_variables | right.type_variables,
          left.has_locations || right.has_locations};
}

Summary summary_of(Type type) {
  return {.type_variables = type->loose};
}

Summary outside_binder(const Term& body) {
  Summary summary = body.summary();
  summary.variables = summary.variables.outside();
  return summary;
}

bool binds_variable(const Term& term, unsigned slot) {
  return term.is<Lambda>() || term.is<Rec>() || (term.is<Let>() && slot == 1);
}

// Both substitutions pass over closed subterms. What is left is source text, which bounds how deep
// they recurse.

Term replace_variable(const Term& term, std::uint32_t index, const Term& argument) {
  if (term.summary().variables.reach <= index)
    return term;
  if (term.is<Variable>())
    return argument;
  Shape shape = term.shape();
  for (unsigned slot = 0; Term* subterm = child<Term>(shape, slot); ++slot)
    *subterm = replace_variable(*subterm, index + (binds_variable(term, slot) ? 1 : 0), argument);
  return term.store().make(std::move(shape));
}

Term replace_type_variable(const Term& term, std::uint32_t index, Type argument, Types& types) {
  if (term.summary().type_variables.reach <= index)
    return term;
  Shape shape = term.shape();
  const auto replace = [&](Type& type) { type = types.substitute(type, argument, index); };
  support::match(
      shape, [&](Lambda& node) { replace(node.type); }, [&](Rec& node) { replace(node.type); },
      [&](TypeApply& node) { replace(node.argument); }, [](auto&) {});
  const std::uint32_t inner = index + (term.is<TypeLambda>() ? 1 : 0);
  for (unsigned slot = 0; Term* subterm = child<Term>(shape, slot); ++slot)
    *subterm = replace_type_variable(*subterm, inner, argument, types);
  return term.store().make(std::move(shape));
}

} // namespace

Summary Calculus::summarize(const Shape& shape) {
  return support::match(
      shape, [](const Variable& node) { return Summary{.variables = Loose::of(node.index)}; },
      [](const Lambda& node) { return summary_of(node.type) | outside_binder(node.body); },
      [](const Apply& node) { return node.function.summary() | node.argument.summary(); },
      [](const Thunk& node) { return node.body.summary(); },
      [](const Let& node) { return node.subject.summary() | outside_binder(node.body); },
      [](const TypeLambda& node) {
        Summary summary = node.body.summary();
        summary.type_variables = summary.type_variables.outside();
        return summary;
      },
      [](const TypeApply& node) { return node.function.summary() | summary_of(node.argument); },
      [](const Rec& node) { return summary_of(node.type) | outside_binder(node.body); },
      [](const Location&) { return Summary{.has_locations = true}; },
      [](const Zero&) { return Summary{}; },
      [](const Successor& node) { return node.predecessor.summary(); });
}

bool is_value(const Term& term) {
  return term.is<Lambda>() || term.is<Thunk>() || term.is<TypeLambda>() || term.is<Zero>() ||
         term.is<Successor>();
}

Term substitute(const Term& body, const Term& argument) {
  return replace_variable(body, 0, argument);
}

Term substitute(const Term& body, Type argument, Types& types) {
  return replace_type_variable(body, 0, argument, types);
}

} // namespace pcfc::calculi::lily
