#include "dialect/monomorphic.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/SmallVector.h>

namespace pcfc::dialect {
namespace {

using pcf::TypeId;
using pcf::TypeKind;

bool occurs(const pcf::Types& types, TypeId unknown, TypeId root) {
  llvm::SmallDenseSet<TypeId> seen;
  for (llvm::SmallVector<TypeId> waiting{root}; !waiting.empty();) {
    const TypeId type = types.find(waiting.pop_back_val());
    if (seen.insert(type).second && types[type].has_parts())
      waiting.append({types[type].left, types[type].right});
  }
  return seen.contains(unknown);
}

bool unify(pcf::Types& types, TypeId first, TypeId second) {
  first = types.find(first);
  second = types.find(second);
  if (first == second)
    return true;
  // The result of an `iszero` may stay a number, so it is the other unknown that is settled.
  if (types[second].kind == TypeKind::unknown &&
      (types[first].kind != TypeKind::unknown || types[first].is_truth))
    std::swap(first, second);
  const pcf::Type one = types[first];
  const pcf::Type other = types[second];
  const bool fits =
      one.kind == TypeKind::unknown
          ? !occurs(types, first, second) &&
                !(one.is_truth && other.kind != TypeKind::nat && other.kind != TypeKind::unknown)
          : one.kind == other.kind && (!one.has_parts() || (unify(types, one.left, other.left) &&
                                                            unify(types, one.right, other.right)));
  if (fits)
    types.link(first, second);
  return fits;
}

} // namespace

pcf::TermId make_monomorphic(const pcf::TypedProgram& program, pcf::Types& types,
                             llvm::function_ref<bool(pcf::BindingId)> chosen) {
  for (const pcf::TermId use : program.syntax.terms.ids())
    for (const auto& [parameter, type] : program.type_arguments.lookup(use))
      if (chosen(program.owners.lookup(parameter)) && !unify(types, parameter, type))
        return use;
  return {};
}

} // namespace pcfc::dialect
