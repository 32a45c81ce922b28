// How values lie in memory. Generated code and the runtime both follow this file.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pcfc::runtime {

/// One word. Its low bits say what it is:
///
///   ...0   the number n < 2^63, as 2n
///   ..01   an evaluated object: a big number, a lazy successor, a pair or a closure
///   ..11   a thunk
///
/// Since 2a + 2b = 2(a + b) and 2a % 2b = 2(a % b), most arithmetic needs no shift, and it leaves
/// the small numbers exactly when the machine's own instruction carries. A number that fits is
/// always small, so a zero test is one comparison.
using Value = std::uint64_t;

constexpr Value object_tag = 1;
constexpr Value thunk_tag = 3;
constexpr Value tag_mask = 3;
constexpr std::uint64_t largest_small = UINT64_MAX >> 1;

/// A program that computes mostly on integers has *signed words*: a small number is held as 2i, in
/// two's complement, where i is the integer that it stands for. These are the same 2^63 numbers,
/// and 0 is still 0. The runtime converts what it takes and gives.
constexpr Value to_signed_word(Value value) {
  return (value & object_tag) != 0 ? value : ((value >> 2) ^ -(value >> 1 & 1)) << 1;
}
constexpr Value from_signed_word(Value value) {
  return (value & object_tag) != 0 ? value : (value ^ -(value >> 63)) << 1;
}

/// An object is a header and then its fields. From the low bits up, a header holds
///
///    1 bit    whether a thunk has been evaluated. Its value is then its only field
///   23 bits   the index of its Shape
///   40 bits   the references to it, less one
///
/// so "is this the last reference?" is `header < one_reference`.
constexpr std::uint64_t evaluated_bit = 1;
constexpr unsigned shape_shift = 1;
constexpr std::uint64_t one_reference = std::uint64_t{1} << 24;
constexpr std::uint64_t shape_mask = one_reference - 1 - evaluated_bit;

constexpr std::uint64_t fresh_header(std::uint32_t shape) {
  return std::uint64_t{shape} << shape_shift;
}
/// A static object keeps a reference to itself, so it is never freed or changed in place.
constexpr std::uint64_t static_header(std::uint32_t shape) {
  return fresh_header(shape) + one_reference;
}

/// The shapes that every program has. Those of its closures and thunks follow.
enum FixedShape : std::uint8_t {
  /// Its number of limbs and its capacity, 32 bits each, and then GMP's limbs.
  big_shape,
  pair_shape,
  /// Two fields, t and a number k, for succ^k (S t). See lazy_number.cpp.
  successor_shape,
  fixed_shapes,
};
constexpr std::size_t most_shapes = (shape_mask >> shape_shift) + 1;

struct Shape {
  /// Runs a thunk, or calls a closure and takes the caller's reference to it.
  const void* code;
  /// Calls a closure that the caller keeps. The stack machine has a use of its own for it.
  const void* borrowing_code;
  std::uint32_t fields;
  std::uint32_t words;
};

/// Objects up to this size come from a free list, one for each size, linked through the headers.
/// Under the sanitizers each comes from malloc instead, where they can watch it.
#ifdef PCFC_SANITIZE
constexpr std::size_t largest_pooled_words = 0;
#else
constexpr std::size_t largest_pooled_words = 32;
#endif

/// A `unit` is a number that is not written.
enum class TypeKind : std::uint32_t { natural, boolean, integer, function, pair, unit };

/// The text of a `put`: so many bytes, then the number, then so many more. Every field is one word.
struct Format {
  const char* text;
  std::uint64_t before;
  std::uint64_t after;
  std::uint64_t kind;
};

/// How to print a result or read an argument. Components are indices into Program::types.
struct Type {
  TypeKind kind;
  std::uint32_t first;
  std::uint32_t second;
};

/// What a compiled program tells the runtime. Every field is one word.
struct Program {
  const Shape* shapes;
  const Type* types;
  const std::uint32_t* result_types;
  std::uint64_t results;
  /// The types of the last result's arguments.
  const std::uint32_t* parameter_types;
  std::uint64_t parameters;
  /// The last result's type, for the usage line.
  const char* signature;
  /// The thunks of the top-level definitions.
  const Value* definitions;
  std::uint64_t definition_count;
  /// Takes the arguments and gives the result, which `force` is then given.
  Value (*evaluate)(std::uint64_t result, const Value* arguments);
  /// Takes any value and gives it evaluated.
  Value (*force)(Value);
  /// 0 or 1. A program with lazy numbers never has them.
  std::uint64_t has_signed_words;
  /// The calls so far. Null unless the program counts its work.
  const std::uint64_t* calls;
  /// The transitions so far. Null unless it is compiled for the stack machine.
  const std::uint64_t* steps;
};

} // namespace pcfc::runtime
