// Speculation with deoptimisation: gives functions a second version, in which every evaluated
// number is a machine word.
//
// That version counts no references to numbers and never calls GMP. When an operation overflows,
// or a big number arrives, it hands its live registers to the general version, which goes on from
// the same instruction. No work is done twice, and the next call tries words again.
#pragma once

#include "lower/code.h"

namespace pcfc::lower {

/// Whether the word version takes the register to be small.
inline bool is_assumed_small(const Register& contents) {
  return contents.content == Content::number && !contents.is_often_thunk;
}

constexpr std::size_t largest_word_version = 10'000;

/// What an instruction adds to a word version: itself, and the registers that it hands over.
std::size_t word_size(const Instruction& instruction);
/// Gives the size of the word version, unless that is more than `limit`.
std::optional<std::size_t> plan_handovers(const Program& program, Function& function,
                                          std::size_t limit);
void forget_handovers(Function& function);

void add_word_versions(Program& program);

/// How a program's word versions hold their numbers.
enum class Words : std::uint8_t {
  natural, ///< Below 2^63, and tagged as everywhere else.
  integer, ///< As the integers that they stand for: see runtime/layout.h.
  wide,    ///< Below 2^64, and with no tag. One that leaves the word version may need an object.
};

Words choose_words(const Program& program);

} // namespace pcfc::lower
