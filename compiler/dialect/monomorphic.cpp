// Gives a polymorphic definition the one type at which it is used, for a dialect that needs that.
#include "dialect/writer.h"

#include "pcf/inference/unify.h"

namespace pcfc::dialect {

Monomorphic make_monomorphic(pcf::TypedProgram program,
                             llvm::function_ref<bool(pcf::BindingId)> chosen) {
  for (pcf::TypeId id{0}; id.index < program.types.size(); ++id.index) {
    pcf::Type& type = program.types[id];
    // The occurs check passes over shallower types, and generalisation has left some levels stale.
    type.level = pcf::program_level;
    // An `iszero` that inference left open gives a number, and must not become a boolean now.
    if (type.kind == pcf::TypeKind::unknown && type.is_truth)
      type.kind = pcf::TypeKind::nat;
  }
  support::Diagnostics unused;
  pcf::Unifier unifier(program, unused);
  for (const pcf::TermId use : program.syntax.terms.ids())
    for (const auto& [parameter, type] : program.type_arguments.lookup(use))
      if (chosen(program.owners.lookup(parameter)) && unifier.unify(parameter, type))
        return {.second_use = use};
  return {.types = std::move(program.types)};
}

} // namespace pcfc::dialect
