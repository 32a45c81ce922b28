// The functions that generated code calls. Unless it is said to *borrow* an argument, a function
// *consumes* it: the caller gives up its reference. The caller owns any value that is returned.
#pragma once

#include "runtime/layout.h"

#include <array>
#include <cstdint>

namespace pcfc::runtime {

/// The free lists. Generated code allocates from them and frees to them without a call.
struct Pools {
  std::uint64_t allocated;
  /// The head of each list, indexed by the size of its objects in words.
  std::array<void*, largest_pooled_words + 1> free;
};

extern "C" {

extern Pools pcf_pools; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

/// While the stack has not grown past this address, a value may be computed before it is needed.
extern std::uintptr_t pcf_stack_mark; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

/// Prints each result, and returns the exit status.
int pcf_main(const Program* program, int word_count, const char* const* words);
/// Ends a run that has been found to loop. `message` says where.
[[noreturn]] void pcf_diverge(const char* message);
/// Where the stack machine may start its frames: an address in the program's stack, far enough
/// below the caller to leave room for calls into the runtime. The frames grow downwards.
Value* pcf_spare_stack();

/// Fills an empty free list and returns its head, which stays on the list.
void* pcf_refill(std::uint64_t words);
/// Makes an object of a shape, with the given fields.
Value pcf_make(std::uint64_t shape, const Value* fields);
/// Makes a knot: a thunk of the shape, whose two fields are `functional` and the thunk itself.
Value pcf_tie(std::uint64_t shape, Value functional);
/// Consumes an object and copies out its fields. The caller owns a reference to each field.
void pcf_open(Value object, Value* fields);
/// Moves out the fields of a thunk that starts to run. A shared thunk is kept, to be updated with
/// its value, and any other is freed.
void pcf_start(Value thunk, Value* fields);
/// Borrows `value`, and adds a reference to it.
void pcf_retain(Value value);
void pcf_release(Value value);
/// Frees an object whose last reference is gone, and releases its fields.
void pcf_free(Value object);

Value pcf_add(Value left, Value right);
Value pcf_sub(Value left, Value right);
Value pcf_mul(Value left, Value right);
Value pcf_div(Value left, Value right);
Value pcf_mod(Value left, Value right);
Value pcf_pow(Value left, Value right);
Value pcf_eq(Value left, Value right);
Value pcf_lt(Value left, Value right);
/// Conversions to and from untagged 64-bit numbers, for codegen/direct/wide_words.cpp.
/// `pcf_fits_word` and `pcf_to_word` borrow their argument.
Value pcf_from_word(std::uint64_t word);
std::uint64_t pcf_fits_word(Value value);
std::uint64_t pcf_to_word(Value number);

Value pcf_iadd(Value left, Value right);
Value pcf_isub(Value left, Value right);
Value pcf_imul(Value left, Value right);
Value pcf_ilt(Value left, Value right);
Value pcf_idiv(Value left, Value right);
Value pcf_imod(Value left, Value right);
Value pcf_ipow(Value left, Value right);
/// Calls one of the operations above on signed words (see layout.h), converting both ways.
Value pcf_on_signed_words(Value left, Value right, Value (*operation)(Value, Value));

/// Prints the number in its format, unbuffered, and returns the number.
Value pcf_put(const Format* format, Value number);

/// S t, where t may be a thunk. The three functions below need an evaluated number.
Value pcf_successor(Value rest);
/// Table 7's succ, which evaluates nothing under an S.
Value pcf_succ(Value number);
/// The t of S t, evaluated, or 0 for 0.
Value pcf_peel(Value number);
/// Evaluates under every S, which gives an ordinary number.
Value pcf_finish(Value number);
}

} // namespace pcfc::runtime
