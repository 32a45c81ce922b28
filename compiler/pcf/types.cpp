#include "pcf/types.h"

namespace pcfc::pcf {

TypeId Types::add(Type type) {
  const TypeId id = types_.add(type);
  links_.add(id);
  return id;
}

TypeId Types::find(TypeId type) const {
  while (links_[type] != type) {
    links_[type] = links_[links_[type]];
    type = links_[type];
  }
  return type;
}

} // namespace pcfc::pcf
