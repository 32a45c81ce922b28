// Trial deletion. It needs no roots, and visits only the objects that the knots reach:
//
//   1. Mark those objects, and take the references among them out of their counts.
//   2. An object that still has a reference is used from outside. Unmark it and all that it
//      reaches, and put their references back.
//   3. The objects that are still marked are garbage.
#include "runtime/knots.h"

#include "runtime/heap.h"
#include "runtime/value_stack.h"

#include <array>

namespace pcfc::runtime {
namespace {

/// Holds a reference to each knot, so a knot is always shared and only the collector frees one.
ValueStack knots; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

bool is_marked(Value object) {
  return (object_of(object)->header & marked_bit) != 0;
}

/// A header holds the number of references minus one, which wraps round when there is none.
bool has_references(Value object) {
  return object_of(object)->header < -one_reference;
}

/// A running thunk has moved its fields out, and its code holds those references.
std::span<const Value> references_of(Value value) {
  Object* const object = object_of(value);
  return {object->fields(), (object->header & running_bit) != 0 ? 0 : field_count(object)};
}

void subtract_references(std::span<const Value> references, ValueStack& marked) {
  for (const Value target : references) {
    if (is_small(target))
      continue;
    if (!is_marked(target))
      marked.push(target);
    object_of(target)->header = (object_of(target)->header | marked_bit) - one_reference;
  }
}

void restore_from(Value root, ValueStack& waiting) {
  object_of(root)->header -= marked_bit;
  for (waiting.push(root); waiting.size > 0;) {
    for (const Value target : references_of(waiting.pop())) {
      if (is_small(target))
        continue;
      if (is_marked(target))
        waiting.push(target);
      object_of(target)->header = (object_of(target)->header & ~marked_bit) + one_reference;
    }
  }
}

void keep_live_knots() {
  std::size_t kept = 0;
  for (const Value knot : knots.all()) {
    if (!is_marked(knot)) {
      pcf_retain(knot);
      knots.values[kept++] = knot;
    }
  }
  knots.size = kept;
}

} // namespace

Value pcf_tie(std::uint64_t shape, Value functional) {
  const std::array<Value, 2> fields{functional, 0};
  const Value knot = pcf_make(shape, fields.data()) | thunk_tag;
  object_of(knot)->fields()[1] = knot;
  // Besides the caller's reference, there is one in the field and one in `knots`.
  object_of(knot)->header += 2 * one_reference;
  start_collecting();
  knots.push(knot);
  return knot;
}

Collection collect_knots() {
  ValueStack marked{};
  subtract_references(knots.all(), marked);
  for (std::size_t next = 0; next < marked.size; ++next)
    subtract_references(references_of(marked.values[next]), marked);

  ValueStack waiting{};
  for (const Value object : marked.all())
    if (is_marked(object) && has_references(object))
      restore_from(object, waiting);
  keep_live_knots();

  // The garbage's references to live objects have been subtracted already.
  Collection result{};
  for (const Value object : marked.all()) {
    const std::size_t words = words_of(object_of(object));
    (is_marked(object) ? result.freed_bytes : result.live_bytes) += words * sizeof(Value);
    if (is_marked(object))
      deallocate(object_of(object), words);
  }
  marked.release();
  waiting.release();
  return result;
}

} // namespace pcfc::runtime
