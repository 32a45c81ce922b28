#include "plain/convert/flatness.h"

#include "lrec/operator.h"
#include "lrec/traverse.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace pcfc::plain {
namespace {

using lrec::Builtin;
using lrec::TermId;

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

/// A single power can exhaust memory, so it counts as divergent unless its exponent is a small
/// numeral. If `term` is `f a n` for a small numeral n, returns f. Otherwise returns an invalid id.
TermId modest_power(const lrec::Program& program, TermId term) {
  constexpr unsigned largest_exponent = 10'000;
  const auto* const outer = program.as<lrec::Apply>(term);
  const auto* const inner = outer != nullptr ? program.as<lrec::Apply>(outer->function) : nullptr;
  const auto* const exponent =
      inner != nullptr ? program.as<lrec::Numeral>(outer->argument) : nullptr;
  return exponent != nullptr && program.numerals[exponent->value] <= largest_exponent
             ? inner->function
             : TermId();
}

Features features_of(const lrec::Program& program, TermId root,
                     const support::IdVector<lrec::DefinitionId, Features>& definitions) {
  Features found;
  llvm::SmallDenseSet<TermId> modest;
  for_each_term(program, root, [&](TermId term) {
    if (const TermId power = modest_power(program, term); power.valid()) {
      modest.insert(power);
    } else if (const auto* const successor = program.as<lrec::Successor>(term)) {
      found.has_successor |= program.as<lrec::Numeral>(successor->operand) == nullptr &&
                             program.as<lrec::Successor>(successor->operand) == nullptr;
    } else if (const auto* const constant = program.as<lrec::Constant>(term)) {
      found.has_successor |= constant->builtin == Builtin::mu;
      const std::optional<lrec::Operator> op = operator_of(constant->builtin);
      found.may_not_end |=
          constant->builtin == Builtin::fixpoint || constant->builtin == Builtin::mu ||
          constant->builtin == Builtin::bottom || (op && is_power(*op) && !modest.contains(term));
    } else if (const auto* const rec = program.as<lrec::Rec>(term)) {
      found.may_not_end |= !is_bounded(program, *rec);
    } else if (const auto* const reference = program.as<lrec::Reference>(term)) {
      found.has_successor |= definitions[reference->definition].has_successor;
      found.may_not_end |= definitions[reference->definition].may_not_end;
    }
  });
  return found;
}

std::vector<Features> features_of_results(const lrec::Program& program) {
  support::IdVector<lrec::DefinitionId, Features> definitions;
  for (const lrec::Definition& definition : program.definitions)
    definitions.add(features_of(program, definition.body, definitions));
  std::vector<Features> results;
  results.reserve(program.results.size());
  for (const lrec::Result& result : program.results)
    results.push_back(features_of(program, result.term, definitions));
  return results;
}

} // namespace

std::vector<Numbers> numbers_of_results(const lrec::Program& program) {
  std::vector<Numbers> answers;
  for (const Features found : features_of_results(program))
    answers.push_back(found.has_successor && found.may_not_end ? Numbers::lazy : Numbers::flat);
  return answers;
}

void keep_numbers_lazy(lrec::Program& program, const std::vector<Numbers>& earlier) {
  constexpr lrec::TypeId number = lrec::Types::number;
  for (auto [result, numbers, found] :
       llvm::zip(program.results, earlier, features_of_results(program))) {
    if (numbers == Numbers::flat || !found.has_successor || found.may_not_end)
      continue;
    const TermId fixpoint = program.add_constant(
        Builtin::fixpoint, program.types.arrow(program.types.arrow(number, number), number));
    result.term = program.add(lrec::Erase{fixpoint, result.term}, program.terms[result.term].span);
  }
}

support::IdVector<lrec::DefinitionId, bool> definitions_reached(const lrec::Program& program,
                                                                const std::vector<Numbers>& results,
                                                                Numbers kind) {
  support::IdVector<lrec::DefinitionId, bool> reached(program.definitions.size());
  const auto reach_from = [&](TermId root) {
    for_each_term(program, root, [&](TermId term) {
      if (const auto* const reference = program.as<lrec::Reference>(term))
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

} // namespace pcfc::plain
