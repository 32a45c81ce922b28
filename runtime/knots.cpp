// Trial deletion. It needs no roots. It visits only what a list of *candidates* reaches, and every
// cycle can be reached from a candidate:
//
//   1. Mark those objects, and take the references among them out of their counts.
//   2. An object that still has a reference is used from outside. Unmark it and all that it
//      reaches, and put their references back.
//   3. The objects that are still marked are garbage.
//
// Each knot starts as a candidate. A cycle can outlive its knot: in `let rec (t, f) = …`, once t
// and f have been taken out of the pair, they point to each other and not to the pair. So a live
// object that garbage points to becomes a candidate in the garbage's place.
#include "runtime/knots.h"

#include "runtime/heap.h"
#include "runtime/value_stack.h"

#include <array>

namespace pcfc::runtime {
namespace {

/// Holds a reference to each candidate, so only the collector frees one.
ValueStack candidates; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

/// An object with no fields leads to no cycle.
void add_candidate(Value value) {
  Object* const object = object_of(value);
  if ((object->header & candidate_bit) != 0 || field_count(object) == 0)
    return;
  object->header += candidate_bit + one_reference;
  candidates.push(value);
}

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

void keep_live_candidates() {
  const std::span<const Value> earlier = candidates.all();
  candidates.size = 0;
  for (const Value candidate : earlier) {
    object_of(candidate)->header -= candidate_bit;
    if (!is_marked(candidate))
      add_candidate(candidate);
  }
}

void add_survivors_of(Value garbage) {
  for (const Value target : references_of(garbage))
    if (!is_small(target) && !is_marked(target))
      add_candidate(target);
}

} // namespace

Value pcf_tie(std::uint64_t shape, Value functional) {
  const std::array<Value, 2> fields{functional, 0};
  const Value knot = pcf_make(shape, fields.data()) | thunk_tag;
  object_of(knot)->fields()[1] = knot;
  pcf_retain(knot);
  add_candidate(knot);
  start_collecting();
  return knot;
}

Collection collect_knots() {
  ValueStack marked{};
  subtract_references(candidates.all(), marked);
  for (std::size_t next = 0; next < marked.size; ++next)
    subtract_references(references_of(marked.values[next]), marked);

  ValueStack waiting{};
  for (const Value object : marked.all())
    if (is_marked(object) && has_references(object))
      restore_from(object, waiting);
  keep_live_candidates();
  for (const Value object : marked.all())
    if (is_marked(object))
      add_survivors_of(object);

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
