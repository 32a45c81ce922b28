// Free lists and reference counts: copy raises a count, and erase lowers it.
#include "runtime/heap.h"

#include "runtime/system.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>

namespace pcfc::runtime {

Pools pcf_pools; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

namespace {

constexpr std::size_t word = sizeof(Value);
constexpr std::size_t refill_bytes = 4096;
constexpr std::size_t chunk_bytes = std::size_t{8} << 20;

struct Heap {
  const Program* program;
  std::size_t bytes;
  std::size_t byte_limit;
  /// The part of the newest chunk that no free list has yet.
  char* unused;
  char* unused_end;
  /// Pooled objects, whether live or free, and live objects from malloc.
  std::int64_t slots;
  /// Objects that wait in pcf_free, so that freeing a long chain does not recurse.
  Value* dying;
  std::size_t dying_capacity;
};
Heap heap; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

void grow(std::size_t bytes) {
  heap.bytes += bytes;
  if (heap.bytes > heap.byte_limit)
    out_of_memory();
}

void add_chunk() {
  grow(chunk_bytes);
  void* const chunk =
      mmap(nullptr, chunk_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (chunk == MAP_FAILED)
    out_of_memory();
  // Huge pages save time once a heap is large, and would waste memory while it is small.
  if (heap.unused != nullptr)
    madvise(chunk, chunk_bytes, MADV_HUGEPAGE);
  heap.unused = static_cast<char*>(chunk);
  heap.unused_end = heap.unused + chunk_bytes;
}

void*& next_free(void* slot) {
  return *static_cast<void**>(slot);
}

void postpone(Value object, std::size_t& waiting) {
  if (waiting == heap.dying_capacity) {
    heap.dying_capacity = std::max<std::size_t>(2 * waiting, 64);
    heap.dying = static_cast<Value*>(or_out_of_memory(
        std::realloc(heap.dying, heap.dying_capacity * word))); // NOLINT(*-no-malloc)
  }
  heap.dying[waiting++] = object;
}

/// Lowers a count, unless this is the last reference.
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
  return heap.program->shapes[object->shape()];
}

} // namespace

void start_heap(const Program& program, std::size_t byte_limit) {
  heap.program = &program;
  heap.byte_limit = byte_limit;
  pcf_pools.allocated = 0;
}

const Program& running_program() {
  return *heap.program;
}

void require_room(double bytes) {
  if (bytes > static_cast<double>(heap.byte_limit - heap.bytes))
    out_of_memory();
}

void* pcf_refill(std::uint64_t words) {
  if (heap.unused == heap.unused_end)
    add_chunk();
  void* head = nullptr;
  for (std::size_t slot = refill_bytes / (words * word); slot-- > 0; ++heap.slots) {
    void* const object = heap.unused + slot * words * word;
    next_free(object) = head;
    head = object;
  }
  heap.unused += refill_bytes;
  return pcf_pools.free[words] = head;
}

void* allocate(std::size_t words) {
  ++pcf_pools.allocated;
  if (words > largest_pooled_words) {
    grow(words * word);
    ++heap.slots;
    return or_out_of_memory(std::malloc(words * word)); // NOLINT(*-no-malloc)
  }
  void* const head = pcf_pools.free[words] != nullptr ? pcf_pools.free[words] : pcf_refill(words);
  pcf_pools.free[words] = next_free(head);
  return head;
}

void deallocate(void* memory, std::size_t words) {
  if (words > largest_pooled_words) {
    heap.bytes -= words * word;
    --heap.slots;
    std::free(memory); // NOLINT(*-no-malloc)
    return;
  }
  next_free(memory) = pcf_pools.free[words];
  pcf_pools.free[words] = memory;
}

std::int64_t live_objects() {
  std::int64_t live = heap.slots;
  // An object that was freed twice makes its list a ring.
  for (void* slot : pcf_pools.free)
    for (; slot != nullptr && live >= 0; slot = next_free(slot))
      --live;
  return live;
}

Value pcf_make(std::uint64_t shape, const Value* fields) {
  const Shape& layout = heap.program->shapes[shape];
  auto* const object = static_cast<Object*>(allocate(layout.words));
  object->header = fresh_header(shape);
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

void pcf_free(Value object) {
  std::size_t waiting = 0;
  while (true) {
    Object* const dead = object_of(object);
    object = 0;
    if (dead->shape() == big_shape) {
      deallocate(dead, Big::header_words + reinterpret_cast<Big*>(dead)->capacity);
    } else {
      const Shape& layout = shape_of(dead);
      const std::uint32_t count = (dead->header & evaluated_bit) != 0 ? 1 : layout.fields;
      for (std::uint32_t index = 0; index < count; ++index) {
        const Value field = dead->fields()[index];
        if (!is_last_reference(field))
          continue;
        if (object != 0)
          postpone(object, waiting);
        object = field;
      }
      deallocate(dead, layout.words);
    }
    if (object == 0) {
      if (waiting == 0)
        return;
      object = heap.dying[--waiting];
    }
  }
}

} // namespace pcfc::runtime
