// Objects and their memory.
#pragma once

#include "runtime/runtime.h"

#include <cstddef>
#include <cstdint>

namespace pcfc::runtime {

struct Object {
  std::uint64_t header;

  Value* fields() { return reinterpret_cast<Value*>(this + 1); }
  [[nodiscard]] std::uint32_t shape() const { return (header & shape_mask) >> shape_shift; }
  [[nodiscard]] bool is_unique() const { return header < one_reference; }
};

/// A number of at least 2^63. Its limbs (GMP's 64-bit digits) follow, least significant first. The
/// last limb is not zero.
struct Big {
  static constexpr std::size_t header_words = 2;

  Object object;
  std::uint32_t size;
  std::uint32_t capacity;

  std::uint64_t* limbs() { return reinterpret_cast<std::uint64_t*>(this + 1); }
};

constexpr bool is_small(Value value) {
  return (value & object_tag) == 0;
}
constexpr Value small(std::uint64_t number) {
  return number << 1;
}
inline Object* object_of(Value value) {
  return reinterpret_cast<Object*>(value & ~tag_mask);
}
inline Big* big_of(Value value) {
  return reinterpret_cast<Big*>(object_of(value));
}
inline Value value_of(void* object) {
  return reinterpret_cast<Value>(object) | object_tag;
}

void start_heap(const Program& program);
const Program& running_program();

/// The number of fields that hold references, and the whole size in words.
std::uint32_t field_count(const Object* object);
std::size_t words_of(Object* object);

/// From now on, the heap collects the knots whenever it is about to double.
void start_collecting();

void* allocate(std::size_t words);
void deallocate(void* memory, std::size_t words);
/// Negative if something was freed twice.
std::int64_t live_objects();
/// The most bytes that free lists and large objects have held at once.
std::size_t peak_heap();

} // namespace pcfc::runtime
