#include "pcf/syntax.h"

#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <utility>

namespace pcfc::pcf {
namespace {

struct Notation {
  std::string_view spelling;
  Precedence precedence;
};

/// Indexed by Operator.
constexpr auto notations = std::to_array<Notation>({
    {"||", Precedence::disjunction},
    {"&&", Precedence::conjunction},
    {"==", Precedence::comparison},
    {"!=", Precedence::comparison},
    {"<", Precedence::comparison},
    {"<=", Precedence::comparison},
    {">", Precedence::comparison},
    {">=", Precedence::comparison},
    {"+", Precedence::sum},
    {"-", Precedence::sum},
    {"*", Precedence::product},
    {"/", Precedence::product},
    {"%", Precedence::product},
    {"^", Precedence::power},
    {"signed +", Precedence::sum},
    {"signed -", Precedence::sum},
    {"signed *", Precedence::product},
});

} // namespace

std::string_view spelling_of(Primitive primitive) {
  if (primitive == Primitive::bottom)
    return "⊥";
  return primitive_names.at(static_cast<std::size_t>(primitive));
}

std::string_view spelling_of(Operator op) {
  return notations.at(static_cast<std::size_t>(op)).spelling;
}

std::optional<Operator> operator_spelt(std::string_view spelling) {
  for (std::size_t index = 0; index < notations.size(); ++index)
    if (notations.at(index).spelling == spelling)
      return static_cast<Operator>(index);
  return std::nullopt;
}

Precedence precedence_of(Operator op) {
  return notations.at(static_cast<std::size_t>(op)).precedence;
}

Precedence tighter_than(Precedence precedence) {
  return static_cast<Precedence>(static_cast<int>(precedence) + 1);
}

BinderId Program::sole_binder(PatternId pattern) const {
  return support::match(
      patterns[pattern].node, [](BinderId binder) { return binder; },
      [](PairPattern) { return BinderId(); },
      [&](AnnotatedPattern annotated) { return sole_binder(annotated.pattern); });
}

std::vector<BinderId> Program::binders_of(PatternId pattern) const {
  std::vector<BinderId> found;
  for (std::vector<PatternId> pending{pattern}; !pending.empty();) {
    const PatternId next = pending.back();
    pending.pop_back();
    support::match(
        patterns[next].node, [&](BinderId binder) { found.push_back(binder); },
        [&](PairPattern pair) { pending.insert(pending.end(), {pair.second, pair.first}); },
        [&](AnnotatedPattern annotated) { pending.push_back(annotated.pattern); });
  }
  return found;
}

std::vector<TermId> Program::children(TermId term) const {
  using Terms = std::vector<TermId>;
  return support::match(
      terms[term].node, [](Function node) { return Terms{node.body}; },
      [](Apply node) { return Terms{node.function, node.argument}; },
      [](Pair node) { return Terms{node.first, node.second}; },
      [](Binary node) { return Terms{node.left, node.right}; },
      [](If node) { return Terms{node.test, node.consequent, node.alternative}; },
      [](Recursor node) { return Terms{node.count, node.zero, node.positive}; },
      [](Annotated node) { return Terms{node.term}; },
      [&](Let node) {
        Terms parts;
        for (const Clause& clause : bindings[node.binding].clauses)
          parts.push_back(clause.value);
        parts.push_back(node.body);
        return parts;
      },
      [](support::OneOf<Unresolved, Variable, Number, Constant> auto /*leaf*/) { return Terms(); });
}

std::vector<TermId> Program::children(const Item& item) const {
  if (const auto* const result = std::get_if<Result>(&item.node))
    return {result->term};
  std::vector<TermId> values;
  for (const Clause& clause : bindings[std::get<BindingId>(item.node)].clauses)
    values.push_back(clause.value);
  return values;
}

const Result* Program::last_result() const {
  for (const Item& item : llvm::reverse(items))
    if (const auto* result = std::get_if<Result>(&item.node))
      return result;
  return nullptr;
}

TermId Program::without_annotations(TermId term) const {
  while (const auto* annotated = as<Annotated>(term))
    term = annotated->term;
  return term;
}

bool Program::is_value(TermId term) const {
  return support::match(
      terms[term].node,
      [](support::OneOf<Unresolved, Variable, Number, Function> auto) { return true; },
      [](Constant constant) { return constant.primitive != Primitive::bottom; },
      [&](Annotated annotated) { return is_value(annotated.term); },
      [&](Pair pair) { return is_value(pair.first) && is_value(pair.second); },
      [&](Apply apply) {
        const auto* head = as<Constant>(apply.function);
        const auto* functional = as<Function>(apply.argument);
        return head != nullptr && head->primitive == Primitive::fix && functional != nullptr &&
               sole_binder(functional->parameter).valid() &&
               as<Function>(without_annotations(functional->body)) != nullptr;
      },
      [](support::OneOf<Binary, If, Recursor, Let> auto) { return false; });
}

bool Program::is_value(BindingId binding) const {
  // In a `let rec`, a bare name may stand for a clause that is evaluated again.
  return std::ranges::all_of(bindings[binding].clauses, [&](const Clause& clause) {
    return bindings[binding].recursive ? as<Function>(without_annotations(clause.value)) != nullptr
                                       : is_value(clause.value);
  });
}

TermId Program::add_number(support::Natural value, support::Span span) {
  return add(Number{numerals.add(std::move(value))}, span);
}

PatternId Program::add_pattern(BinderId binder) {
  return patterns.add({binder, binders[binder].span});
}

BindingId Program::add_binding(Binding binding) {
  const BindingId id = bindings.add(std::move(binding));
  for (const Clause& clause : bindings[id].clauses)
    if (const BinderId binder = sole_binder(clause.pattern); binder.valid())
      binders[binder].binding = id;
  return id;
}

} // namespace pcfc::pcf
