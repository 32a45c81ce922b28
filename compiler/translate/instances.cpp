#include "translate/instances.h"

#include <algorithm>

namespace pcfc::translate {

TypeTranslation::TypeTranslation(const pcf::TypedProgram& source, lrec::Types& target)
    : source_(source), target_(target), entries_(source.types.size()),
      serials_(source.syntax.bindings.size()) {}

Instance TypeTranslation::instance_at(pcf::TermId use) {
  Instance instance;
  if (const auto found = source_.type_arguments.find(use); found != source_.type_arguments.end())
    for (const pcf::TypeArgument& argument : found->second)
      if (const lrec::TypeId type = translate(argument.type); type != lrec::Types::number)
        instance.emplace_back(argument.parameter, type);
  std::ranges::sort(instance);
  return instance;
}

void TypeTranslation::enter(pcf::BindingId binding, const Instance& instance) {
  serials_[binding] = ++last_serial_;
  for (const auto& [parameter, type] : instance)
    entries_[parameter] = {type, binding, last_serial_};
}

TypeTranslation::Entry TypeTranslation::lookup(pcf::TypeId id) {
  id = source_.types.find(id);
  Entry& entry = entries_[id];
  if (entry.type.valid() && (!entry.binding.valid() || serials_[entry.binding] == entry.serial))
    return entry;

  const pcf::Type& type = source_.types[id];
  if (type.has_parts()) {
    const Entry left = lookup(type.left);
    const Entry right = lookup(type.right);
    entry = left.serial > right.serial ? left : right;
    entry.type = combine(type.kind, left.type, right.type);
  } else {
    const pcf::BindingId owner = source_.owners.lookup(id);
    entry = {lrec::Types::number, owner, owner.valid() ? serials_[owner] : 0};
  }
  return entry;
}

lrec::TypeId TypeTranslation::annotation(pcf::TypeId id, lrec::TypeId numbers) {
  id = source_.types.find(id);
  const pcf::Type& type = source_.types[id];
  if (!type.has_parts())
    return type.kind == pcf::TypeKind::boolean ? lrec::Types::boolean : numbers;
  if (const lrec::TypeId known = annotations_.lookup(id); known.valid())
    return known;
  const lrec::TypeId left = annotation(type.left, numbers);
  const lrec::TypeId whole = combine(type.kind, left, annotation(type.right, numbers));
  return annotations_[id] = whole;
}

lrec::TypeId TypeTranslation::combine(pcf::TypeKind kind, lrec::TypeId left, lrec::TypeId right) {
  return kind == pcf::TypeKind::arrow ? target_.arrow(left, right) : target_.tensor(left, right);
}

} // namespace pcfc::translate
