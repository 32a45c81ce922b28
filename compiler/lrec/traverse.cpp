#include "lrec/traverse.h"

#include "support/match.h"

#include <algorithm>

namespace pcfc::lrec {

Slots slots(Node& node) {
  return support::match(
      node, [](Successor& it) { return Slots{{&it.operand}, {}}; },
      [](Lambda& it) { return Slots{{&it.body}, {&it.parameter}}; },
      [](Apply& it) { return Slots{{&it.function, &it.argument}, {}}; },
      [](Pair& it) { return Slots{{&it.first, &it.second}, {}}; },
      [](LetPair& it) { return Slots{{&it.subject, &it.body}, {&it.first, &it.second}}; },
      [](Rec& it) { return Slots{{&it.counter, &it.base, &it.step, &it.update}, {}}; },
      [](Copy& it) { return Slots{{&it.subject, &it.body}, {&it.first, &it.second}}; },
      [](Erase& it) { return Slots{{&it.subject, &it.body}, {}}; },
      [](Let& it) { return Slots{{&it.value, &it.body}, {&it.variable}}; },
      [](Branch& it) { return Slots{{&it.test, &it.zero, &it.positive}, {}}; },
      [](support::OneOf<Use, Numeral, Reference, Constant> auto& /*leaf*/) { return Slots{}; });
}

llvm::SmallVector<TermId, 4> children(Node node) {
  llvm::SmallVector<TermId, 4> result;
  for (const TermId* child : slots(node).children)
    result.push_back(*child);
  return result;
}

llvm::SmallVector<VariableId, 2> binders(Node node) {
  llvm::SmallVector<VariableId, 2> result;
  for (const VariableId* binder : slots(node).binders)
    result.push_back(*binder);
  return result;
}

Spine spine(const Program& program, TermId term) {
  Spine result{term, {}};
  while (const auto* apply = program.as<Apply>(result.head)) {
    result.arguments.push_back(apply->argument);
    result.head = apply->function;
  }
  std::ranges::reverse(result.arguments);
  return result;
}

std::optional<Let> as_strict_let(const Program& program, TermId term) {
  const auto* const outer = program.as<Apply>(term);
  const auto* const inner = outer != nullptr ? program.as<Apply>(outer->function) : nullptr;
  if (inner == nullptr)
    return std::nullopt;
  const auto* const head = program.as<Constant>(inner->function);
  const auto* const scope = program.as<Lambda>(outer->argument);
  if (head == nullptr || head->builtin != Builtin::evaluate || scope == nullptr)
    return std::nullopt;
  return Let{scope->parameter, inner->argument, scope->body};
}

TermId unfold(const Program& program, TermId term) {
  while (const auto* reference = program.as<Reference>(term))
    term = program.definitions[reference->definition].body;
  return term;
}

bool is_bounded(const Program& program, Rec rec) {
  const auto* counter = program.as<Pair>(unfold(program, rec.counter));
  const auto* update = program.as<Lambda>(unfold(program, rec.update));
  if (counter == nullptr || update == nullptr || program.as<Use>(update->body) == nullptr)
    return false;
  const auto* second = program.as<Numeral>(unfold(program, counter->second));
  return second != nullptr && program.numerals[second->value] == 0;
}

} // namespace pcfc::lrec
