// Speculation with deoptimisation: gives functions a second version, in which every evaluated
// number is a machine word.
//
// This *word version* counts no references to numbers, and does all arithmetic but powers in line.
// When an operation overflows or a big number comes in, the word version deoptimises: it passes its
// live registers to the *general version*, which resumes at the same point. No completed work is
// repeated, and the next call tries the word version again.
//
// Requires: the `evaluated` and `counts` passes, since the general version must resume with the
// same registers and references.
//
// Divergence is kept: both versions have the same forces and calls. Where the word version assumes
// that a register holds no thunk, a test has shown it.
#pragma once

#include "lower/code.h"

namespace pcfc::lower {

/// Whether the word version speculates that the register holds a small number.
inline bool is_assumed_small(const Register& contents) {
  return contents.content == Content::number && !contents.is_often_thunk;
}

constexpr std::size_t largest_word_version = 10'000;

/// An instruction's share of the size of a word version, counting the code to deoptimise.
std::size_t size_in_word_version(const Instruction& instruction);
/// Sets each instruction's `deopt`, and gives the size of the word version. Stops early and gives
/// nothing if the size exceeds `limit`.
std::optional<std::size_t> plan_deopt_points(const Program& program, Function& function,
                                             std::size_t limit);
void clear_deopt_points(Function& function);

void add_word_versions(Program& program);

/// How a program's word versions hold their numbers.
enum class Words : std::uint8_t {
  natural, ///< Below 2^63, and tagged as in the general version.
  integer, ///< As the integers that they stand for: see runtime/layout.h.
  wide,    ///< Below 2^64, and untagged: see codegen/direct/wide_words.cpp.
};

Words choose_words(const Program& program);

} // namespace pcfc::lower
