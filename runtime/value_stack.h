// A growing array of values, within the memory budget. The runtime cannot use std::vector, since
// compiled programs do not link the C++ library.
#pragma once

#include "runtime/layout.h"
#include "runtime/memory.h"

#include <algorithm>
#include <span>

namespace pcfc::runtime {

struct ValueStack {
  Value* values;
  std::size_t size;
  std::size_t capacity;

  void push(Value value) {
    if (size == capacity) {
      capacity = std::max<std::size_t>(2 * size, 64);
      values =
          static_cast<Value*>(resize_block(values, size * sizeof(Value), capacity * sizeof(Value)));
    }
    values[size++] = value;
  }
  Value pop() { return values[--size]; }
  [[nodiscard]] std::span<const Value> all() const { return {values, size}; }
  /// Gives the memory back. The stack must not be used again.
  void release() const { free_block(values, capacity * sizeof(Value)); }
};

} // namespace pcfc::runtime
