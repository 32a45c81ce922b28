#include "pcf/needed.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringMap.h>

#include <algorithm>

namespace pcfc::pcf {
namespace {

using Binders = llvm::DenseSet<BinderId>;

void collect_uses(const Program& program, TermId term, Binders& used) {
  if (const auto* const variable = program.as<Variable>(term))
    used.insert(variable->binder);
  for (const TermId child : program.children(term))
    collect_uses(program, child, used);
}

} // namespace

std::vector<Item> items_needed(const Program& program, std::size_t index, bool keeps_hiding) {
  std::vector<Item> items;
  // A name that is defined twice may hide one that is needed.
  llvm::StringMap<int> definitions;
  for (const std::string_view predefined : primitive_names)
    ++definitions[predefined];
  for (const Item& item : llvm::ArrayRef(program.items).take_front(index))
    if (const auto* const binding = std::get_if<BindingId>(&item.node))
      for (const Clause& clause : program.bindings[*binding].clauses)
        for (const BinderId binder : program.binders_of(clause.pattern))
          ++definitions[program.binders[binder].name];
  Binders used;
  const auto take = [&](const Item& item) {
    items.push_back(item);
    for (const TermId term : program.children(item))
      collect_uses(program, term, used);
  };
  const auto is_used = [&](const Clause& clause) {
    return std::ranges::any_of(program.binders_of(clause.pattern), [&](BinderId binder) {
      return used.contains(binder) ||
             (keeps_hiding && definitions[program.binders[binder].name] > 1);
    });
  };
  take(program.items[index]);
  for (const Item& item : llvm::reverse(llvm::ArrayRef(program.items).take_front(index)))
    if (const auto* const binding = std::get_if<BindingId>(&item.node);
        binding != nullptr && std::ranges::any_of(program.bindings[*binding].clauses, is_used))
      take(item);
  std::ranges::reverse(items);
  return items;
}

} // namespace pcfc::pcf
