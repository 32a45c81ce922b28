#include "pcf/types.h"

namespace pcfc::pcf {

TypeId Types::add(Type type) {
  const TypeId id = types_.add(type);
  links_.add(id);
  return id;
}

void Types::link(TypeId type, TypeId target) {
  type = find(type);
  // Only `as_written` can still see this node. A solved unknown is written as its solution was.
  if (types_[type].kind == TypeKind::unknown)
    types_[type] = as_written(target);
  links_[type] = target;
}

TypeId Types::find(TypeId type) const {
  while (links_[type] != type) {
    links_[type] = links_[links_[type]];
    type = links_[type];
  }
  return type;
}

} // namespace pcfc::pcf
