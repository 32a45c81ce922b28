#include "lrec/type.h"

namespace pcfc::lrec {

Types::Types() {
  for (const TypeKind kind :
       {TypeKind::number, TypeKind::boolean, TypeKind::integer, TypeKind::unit})
    types_.add({kind, {}, {}});
}

TypeId Types::arrow(TypeId domain, TypeId range) {
  return intern(arrows_, {TypeKind::arrow, domain, range});
}

TypeId Types::tensor(TypeId first, TypeId second) {
  return intern(tensors_, {TypeKind::tensor, first, second});
}

TypeId Types::intern(Table& table, Type type) {
  const auto [entry, is_new] = table.try_emplace({type.left, type.right});
  if (is_new)
    entry->second = types_.add(type);
  return entry->second;
}

std::optional<support::Scalar> Types::scalar(TypeId type) const {
  switch (types_[type].kind) {
  case TypeKind::number: return support::Scalar::natural;
  case TypeKind::boolean: return support::Scalar::boolean;
  case TypeKind::integer: return support::Scalar::integer;
  default: return std::nullopt;
  }
}

std::vector<support::Scalar> Types::scalar_parameters(TypeId type) const {
  std::vector<support::Scalar> parameters;
  for (; types_[type].kind == TypeKind::arrow; type = types_[type].right) {
    const auto parameter = scalar(types_[type].left);
    if (!parameter)
      return {};
    parameters.push_back(*parameter);
  }
  return parameters;
}

} // namespace pcfc::lrec
