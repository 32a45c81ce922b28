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
/// Since 2a + 2b = 2(a + b) and 2a % 2b = 2(a % b), most arithmetic needs no shift, and a result
/// is too large to be small exactly when the processor's instruction sets its carry flag. A number
/// below 2^63 is never an object, so a test for zero is one comparison.
using Value = std::uint64_t;

constexpr Value object_tag = 1;
constexpr Value thunk_tag = 3;
constexpr Value tag_mask = 3;
constexpr std::uint64_t largest_small = UINT64_MAX >> 1;

/// An integer i is encoded as a natural number: 2i if i >= 0, and otherwise -2i - 1. A program that
/// computes mostly on integers has *signed words*: it holds a small number as 2i in two's
/// complement, where i is the integer that the number encodes. The same 2^63 numbers are small
/// either way, and 0 is still 0. These two functions convert at the boundary with the runtime.
constexpr Value to_signed_word(Value value) {
  return (value & object_tag) != 0 ? value : ((value >> 2) ^ -(value >> 1 & 1)) << 1;
}
constexpr Value from_signed_word(Value value) {
  return (value & object_tag) != 0 ? value : (value ^ -(value >> 63)) << 1;
}

/// An object is a header and then its fields. From the low bits up, a header holds
///
///    1 bit    whether a thunk has been evaluated. If so, the thunk's only field is its value
///    1 bit    whether a thunk is running. Only a program with knots sets it: see knots.h
///    2 bits   for the cycle collector: its mark, and whether it starts from this object
///   23 bits   the index of its Shape
///   37 bits   the number of references to it, minus one
///
/// so "is this the last reference?" is `header < one_reference`.
constexpr std::uint64_t evaluated_bit = 1;
constexpr std::uint64_t running_bit = 2;
constexpr std::uint64_t marked_bit = 4;
constexpr std::uint64_t candidate_bit = 8;
constexpr unsigned shape_shift = 4;
constexpr std::uint64_t one_reference = std::uint64_t{1} << 27;
constexpr std::uint64_t shape_mask = one_reference - (1 << shape_shift);

constexpr std::uint64_t fresh_header(std::uint32_t shape) {
  return std::uint64_t{shape} << shape_shift;
}
/// A static object starts with one extra reference, so it is never freed or changed in place.
constexpr std::uint64_t static_header(std::uint32_t shape) {
  return fresh_header(shape) + one_reference;
}

/// The shapes that every program has. The shapes of its closures and thunks are numbered next.
enum FixedShape : std::uint8_t {
  /// A big number: its count of limbs and its capacity, 32 bits each, and then the limbs.
  big_shape,
  pair_shape,
  /// Two fields, t and a number k, for succ^k (S t). See lazy_number.cpp.
  successor_shape,
  fixed_shapes,
};
constexpr std::size_t most_shapes = (shape_mask >> shape_shift) + 1;

/// What all objects of one kind have in common.
struct Shape {
  /// Runs a thunk, or calls a closure and takes the caller's reference to it.
  const void* code;
  /// Calls a closure, and leaves the caller its reference. The stack back end keeps here instead
  /// the code of the frame that updates a thunk.
  const void* borrowing_code;
  std::uint32_t fields;
  std::uint32_t words;
};

/// Objects up to this size come from a free list, one for each size, linked through the headers.
/// In a sanitizer build every object comes from malloc, so that its use is checked.
#ifdef PCFC_SANITIZE
constexpr std::size_t largest_pooled_words = 0;
#else
constexpr std::size_t largest_pooled_words = 32;
#endif

/// A `unit` is a number that is evaluated but not printed.
enum class TypeKind : std::uint32_t { natural, boolean, integer, function, pair, unit };

/// What a `put` prints: the first `before` bytes of `text`, the number as a TypeKind `kind`, and
/// the next `after` bytes of `text`. Every field is one word.
struct Format {
  const char* text;
  std::uint64_t before;
  std::uint64_t after;
  std::uint64_t kind;
};

/// How to print a result or read an argument. `first` and `second` index Program::types.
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
  /// Consumes the arguments and returns the result with this index, which may still be a thunk.
  Value (*evaluate)(std::uint64_t result, const Value* arguments);
  /// Consumes a value, which may be a thunk, and returns it evaluated.
  Value (*force)(Value);
  /// 0 or 1. A program with lazy numbers never has signed words.
  std::uint64_t has_signed_words;
  /// The calls so far. Null unless the program counts its work.
  const std::uint64_t* calls;
  /// The transitions so far. Null unless the program is compiled for the stack machine.
  const std::uint64_t* steps;
};

} // namespace pcfc::runtime
