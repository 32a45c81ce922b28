// What generated code calls. A function takes the references that it is passed, and gives one.
#pragma once

#include "runtime/layout.h"

#include <array>
#include <cstdint>

namespace pcfc::runtime {

/// Generated code allocates and frees in these lists itself.
struct Pools {
  std::uint64_t allocated;
  /// By size in words.
  std::array<void*, largest_pooled_words + 1> free;
};

extern "C" {

extern Pools pcf_pools; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

/// While the stack has not grown past this address, a value may be computed before it is needed.
extern std::uintptr_t pcf_stack_mark; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

/// Prints each result, and returns the exit status.
int pcf_main(const Program* program, int word_count, const char* const* words);
[[noreturn]] void pcf_diverge();
/// For the stack machine, whose frames are not those of calls: a place in the program's stack that
/// leaves the caller room to call the runtime. They grow down from there, and meet the same guard.
Value* pcf_spare_stack();

/// Fills an empty free list and returns its head, which stays on the list.
void* pcf_refill(std::uint64_t words);
/// Makes an object of a shape, with the given fields.
Value pcf_make(std::uint64_t shape, const Value* fields);
/// Copies out an object's fields, and gives a reference to each.
void pcf_open(Value object, Value* fields);
/// Moves out the fields of a thunk that starts to run. A shared thunk stays for its update.
void pcf_start(Value thunk, Value* fields);
/// Unlike the others, it only borrows `value`.
void pcf_retain(Value value);
void pcf_release(Value value);
/// Frees an object whose last reference is gone, and all that only it held.
void pcf_free(Value object);

Value pcf_add(Value left, Value right);
Value pcf_sub(Value left, Value right);
Value pcf_mul(Value left, Value right);
Value pcf_div(Value left, Value right);
Value pcf_mod(Value left, Value right);
Value pcf_pow(Value left, Value right);
Value pcf_eq(Value left, Value right);
Value pcf_lt(Value left, Value right);
/// For a program with wide words. The last two only borrow their operand.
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
/// Calls one of those, for a program with signed words.
Value pcf_on_signed_words(Value left, Value right, Value (*operation)(Value, Value));

/// Writes the text at once, and gives the number back.
Value pcf_put(const Format* format, Value number);

/// S t, where t may be a thunk. The next three take evaluated numbers.
Value pcf_successor(Value rest);
/// Table 7's succ, which looks at the head only.
Value pcf_succ(Value number);
/// The t of S t, evaluated, or 0 for 0.
Value pcf_peel(Value number);
/// Evaluates under every S.
Value pcf_finish(Value number);
}

} // namespace pcfc::runtime
