// One item of a REPL's input, as a program of its own.
#include "driver/repl/session.h"

#include "support/match.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringMap.h>

#include <algorithm>

namespace pcfc::driver {
namespace {

using Binders = llvm::DenseSet<pcf::BinderId>;

void collect_uses(const pcf::Program& program, pcf::TermId term, Binders& used) {
  if (const auto* const variable = program.as<pcf::Variable>(term))
    used.insert(variable->binder);
  for (const pcf::TermId child : program.children(term))
    collect_uses(program, child, used);
}

} // namespace

std::vector<pcf::Item> items_needed(const pcf::Program& program, std::size_t index,
                                    bool keeps_hiding) {
  std::vector<pcf::Item> items;
  // A name that is defined twice may hide one that is needed.
  llvm::StringMap<int> definitions;
  for (const std::string_view predefined : pcf::primitive_names)
    ++definitions[predefined];
  for (const pcf::Item& item : llvm::ArrayRef(program.items).take_front(index))
    if (const auto* const binding = std::get_if<pcf::BindingId>(&item.node))
      for (const pcf::Clause& clause : program.bindings[*binding].clauses)
        for (const pcf::BinderId binder : program.binders_of(clause.pattern))
          ++definitions[program.binders[binder].name];
  Binders used;
  const auto take = [&](const pcf::Item& item) {
    items.push_back(item);
    support::match(
        item.node, [&](pcf::Result result) { collect_uses(program, result.term, used); },
        [&](pcf::BindingId binding) {
          for (const pcf::Clause& clause : program.bindings[binding].clauses)
            collect_uses(program, clause.value, used);
        });
  };
  const auto is_used = [&](const pcf::Clause& clause) {
    return std::ranges::any_of(program.binders_of(clause.pattern), [&](pcf::BinderId binder) {
      return used.contains(binder) ||
             (keeps_hiding && definitions[program.binders[binder].name] > 1);
    });
  };
  take(program.items[index]);
  for (const pcf::Item& item : llvm::reverse(llvm::ArrayRef(program.items).take_front(index)))
    if (const auto* const binding = std::get_if<pcf::BindingId>(&item.node);
        binding != nullptr && std::ranges::any_of(program.bindings[*binding].clauses, is_used))
      take(item);
  std::ranges::reverse(items);
  return items;
}

} // namespace pcfc::driver
