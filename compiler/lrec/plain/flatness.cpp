#include "lrec/plain/flatness.h"

#include "lrec/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::lrec::plain {
namespace {

void for_each_term(const lrec::Program& program, TermId root,
                   llvm::function_ref<void(TermId)> visitor) {
  for (llvm::SmallVector<TermId> waiting{root}; !waiting.empty();) {
    const TermId term = waiting.pop_back_val();
    visitor(term);
    waiting.append(lrec::children(program.terms[term].node));
  }
}

struct Features {
  bool has_successor = false;
  bool may_not_end = false;
};

/// A power counts as endless, since one step of it can use up all memory.
bool may_not_end(Builtin builtin) {
  return builtin == Builtin::fixpoint || builtin == Builtin::mu || builtin == Builtin::pow;
}

Features features_of(const lrec::Program& program, TermId root,
                     const support::IdVector<DefinitionId, Features>& definitions) {
  Features found;
  for_each_term(program, root, [&](TermId term) {
    if (const auto* const successor = program.as<Successor>(term)) {
      found.has_successor |= program.as<Numeral>(successor->operand) == nullptr &&
                             program.as<Successor>(successor->operand) == nullptr;
    } else if (const auto* const constant = program.as<Constant>(term)) {
      found.has_successor |= constant->builtin == Builtin::mu;
      found.may_not_end |= may_not_end(constant->builtin);
    } else if (const auto* const rec = program.as<Rec>(term)) {
      found.may_not_end |= !is_bounded(program, *rec);
    } else if (const auto* const reference = program.as<Reference>(term)) {
      found.has_successor |= definitions[reference->definition].has_successor;
      found.may_not_end |= definitions[reference->definition].may_not_end;
    }
  });
  return found;
}

} // namespace

std::vector<Numbers> numbers_of_results(const lrec::Program& program) {
  support::IdVector<DefinitionId, Features> definitions;
  for (const Definition& definition : program.definitions)
    definitions.add(features_of(program, definition.body, definitions));
  std::vector<Numbers> answers;
  for (const lrec::Result& result : program.results) {
    const Features found = features_of(program, result.term, definitions);
    answers.push_back(found.has_successor && found.may_not_end ? Numbers::lazy : Numbers::flat);
  }
  return answers;
}

support::IdVector<DefinitionId, bool> definitions_reached(const lrec::Program& program,
                                                          const std::vector<Numbers>& results,
                                                          Numbers kind) {
  support::IdVector<DefinitionId, bool> reached(program.definitions.size());
  const auto reach_from = [&](TermId root) {
    for_each_term(program, root, [&](TermId term) {
      if (const auto* const reference = program.as<Reference>(term))
        reached[reference->definition] = true;
    });
  };
  for (const auto [result, numbers] : llvm::zip(program.results, results))
    if (numbers == kind)
      reach_from(result.term);
  for (auto index = static_cast<std::uint32_t>(reached.size()); index-- > 0;)
    if (reached[{index}])
      reach_from(program.definitions[{index}].body);
  return reached;
}

} // namespace pcfc::lrec::plain
