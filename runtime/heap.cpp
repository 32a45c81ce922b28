// Free lists and reference counts: L_rec's `copy` raises a count, and its `erase` lowers one.
#include "runtime/heap.h"

#include "runtime/knots.h"
#include "runtime/memory.h"
#include "runtime/system.h"
#include "runtime/value_stack.h"

#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <new>
#include <span>

namespace pcfc::runtime {

Pools pcf_pools; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

namespace {

constexpr std::size_t word = sizeof(Value);
constexpr std::size_t refill_bytes = 4096;
constexpr std::size_t chunk_bytes = std::size_t{8} << 20;
constexpr std::size_t least_between_collections = refill_bytes;
constexpr std::size_t back_off = 4;

struct Heap {
  const Program* program;
  const Shape* shapes;
  std::size_t bytes;
  std::size_t peak_bytes;
  /// The part of the newest chunk that has not yet been given to a free list.
  char* unused;
  char* unused_end;
  /// The number of slots made for free lists, in use or not, plus the live objects from malloc.
  std::int64_t slots;
  /// The work list of `free_all`, so that freeing a long chain of objects needs no recursion.
  ValueStack dying;
  /// The `bytes_in_use` at which the knots are next collected, or 0 if there has been no knot.
  std::size_t next_collection;
};
Heap heap; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

/// The bytes that free lists and large objects hold.
std::size_t bytes_in_use() {
  return heap.bytes - (heap.unused_end - heap.unused);
}

void note_peak() {
  heap.peak_bytes = std::max(heap.peak_bytes, bytes_in_use());
}

/// Called before the heap grows. A collection takes time in proportion to the objects that it keeps
/// and frees, so the next one waits until as many bytes as were kept have been allocated. If little
/// was freed, the knots are probably tables in use, and it waits `back_off` times as long.
void collect_if_due() {
  const std::size_t before = bytes_in_use();
  if (heap.next_collection == 0 || before < heap.next_collection)
    return;
  const auto [live, freed] = collect_knots();
  const std::size_t wait = freed < live / back_off ? back_off * live : live;
  heap.next_collection = before - freed + std::max(wait, least_between_collections);
}

void add_chunk() {
  heap.bytes += chunk_bytes;
  void* const chunk =
      mmap(nullptr, chunk_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (chunk == MAP_FAILED)
    out_of_memory();
  // Huge pages save time once a heap is large, and would waste memory while it is small.
  if (heap.unused != nullptr)
    madvise(chunk, chunk_bytes, MADV_HUGEPAGE);
  heap.unused = static_cast<char*>(chunk);
  heap.unused_end = heap.unused + chunk_bytes;
  charge(chunk_bytes);
}

/// Puts `slot` in front of the free list `next`. The link is stored as an integer in an Object's
/// header, so that this word is always accessed at one type, as C++'s aliasing rules demand.
void* link(void* slot, void* next) {
  return new (slot) Object{reinterpret_cast<std::uintptr_t>(next)};
}

void* next_free(void* slot) {
  return reinterpret_cast<void*>(static_cast<Object*>(slot)->header);
}

/// If `value` is the last reference to an object, the caller must free the object. Any other
/// reference is dropped here, by lowering the count.
bool is_last_reference(Value value) {
  if (is_small(value))
    return false;
  Object* const object = object_of(value);
  if (object->is_unique())
    return true;
  object->header -= one_reference;
  return false;
}

const Shape& shape_of(const Object* object) {
  return heap.shapes[object->shape()];
}

void recycle(void* slot, std::size_t words) {
  pcf_pools.free[words] = link(slot, pcf_pools.free[words]);
}

/// Frees an object and releases its first `count` fields, and likewise frees each object that so
/// loses its last reference. Any later fields have been released already.
[[gnu::noinline]] void free_all(Value object, std::uint32_t count) {
  while (true) {
    Object* const dead = object_of(object);
    Value next = 0;
    for (const Value field : std::span(dead->fields(), count)) {
      if (!is_last_reference(field))
        continue;
      if (next != 0)
        heap.dying.push(next);
      next = field;
    }
    deallocate(dead, words_of(dead));
    if (next == 0 && heap.dying.size == 0)
      return;
    object = next != 0 ? next : heap.dying.pop();
    count = field_count(object_of(object));
  }
}

} // namespace

void start_heap(const Program& program) {
  heap.program = &program;
  heap.shapes = program.shapes;
  pcf_pools.allocated = 0;
  // Big numbers are often short-lived. If malloc gave their pages back to the system each time, the
  // next number would pay a page fault for each page.
  mallopt(M_MMAP_THRESHOLD, chunk_bytes);
  mallopt(M_TRIM_THRESHOLD, chunk_bytes);
}

const Program& running_program() {
  return *heap.program;
}

std::uint32_t field_count(const Object* object) {
  return (object->header & evaluated_bit) != 0 ? 1 : shape_of(object).fields;
}

std::size_t words_of(Object* object) {
  return object->shape() == big_shape ? Big::header_words + big_of(value_of(object))->capacity
                                      : shape_of(object).words;
}

void start_collecting() {
  if (heap.next_collection == 0)
    heap.next_collection = bytes_in_use() + least_between_collections;
}

void* pcf_refill(std::uint64_t words) {
  collect_if_due();
  if (pcf_pools.free[words] != nullptr)
    return pcf_pools.free[words];
  if (heap.unused == heap.unused_end)
    add_chunk();
  void* head = nullptr;
  for (std::size_t slot = refill_bytes / (words * word); slot-- > 0; ++heap.slots)
    head = link(heap.unused + slot * words * word, head);
  heap.unused += refill_bytes;
  note_peak();
  return pcf_pools.free[words] = head;
}

void* allocate(std::size_t words) {
  ++pcf_pools.allocated;
  if (words > largest_pooled_words) {
    collect_if_due();
    heap.bytes += words * word;
    note_peak();
    ++heap.slots;
    return resize_block(nullptr, 0, words * word);
  }
  void* const head = pcf_pools.free[words] != nullptr ? pcf_pools.free[words] : pcf_refill(words);
  pcf_pools.free[words] = next_free(head);
  return head;
}

void deallocate(void* memory, std::size_t words) {
  if (words > largest_pooled_words) {
    heap.bytes -= words * word;
    --heap.slots;
    free_block(memory, words * word);
    return;
  }
  recycle(memory, words);
}

std::size_t peak_heap() {
  return heap.peak_bytes;
}

std::int64_t live_objects() {
  std::int64_t live = heap.slots;
  // An object that was freed twice makes its free list circular, so stop below zero.
  for (void* slot : pcf_pools.free)
    for (; slot != nullptr && live >= 0; slot = next_free(slot))
      --live;
  return live;
}

Value pcf_make(std::uint64_t shape, const Value* fields) {
  const Shape& layout = heap.program->shapes[shape];
  auto* const object = new (allocate(layout.words)) Object{fresh_header(shape)};
  std::copy_n(fields, layout.fields, object->fields());
  return value_of(object);
}

void pcf_open(Value object, Value* fields) {
  const std::uint32_t count = shape_of(object_of(object)).fields;
  std::copy_n(object_of(object)->fields(), count, fields);
  std::for_each(fields, fields + count, pcf_retain);
  pcf_release(object);
}

void pcf_start(Value thunk, Value* fields) {
  Object* const object = object_of(thunk);
  const Shape& layout = shape_of(object);
  std::copy_n(object->fields(), layout.fields, fields);
  if (object->is_unique())
    deallocate(object, layout.words);
}

void pcf_retain(Value value) {
  if (!is_small(value))
    object_of(value)->header += one_reference;
}

void pcf_release(Value value) {
  if (is_last_reference(value))
    pcf_free(value);
}

// The fast path: most objects die alone, because none of their fields is a last reference. That
// case calls nothing, and so needs no stack frame. All other cases go to `free_all`.
void pcf_free(Value object) {
  Object* const dead = object_of(object);
  const Shape& layout = shape_of(dead);
  if (dead->shape() == big_shape || layout.words > largest_pooled_words)
    return free_all(object, field_count(dead));
  for (std::uint32_t left = field_count(dead); left > 0; --left)
    if (is_last_reference(dead->fields()[left - 1]))
      return free_all(object, left);
  recycle(dead, layout.words);
}

} // namespace pcfc::runtime
