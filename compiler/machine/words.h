// Speculation with deoptimisation: gives functions a second version, in which every evaluated
// number is a machine word.
//
// That version counts no references to numbers and never calls GMP. When an operation overflows,
// or a big number arrives, it hands its live registers to the general version, which goes on from
// the same instruction. No work is done twice, and the next call tries words again.
#pragma once

#include "machine/code.h"

namespace pcfc::machine {

/// Whether the word version takes the register to be small.
inline bool is_assumed_small(const Register& contents) {
  return contents.content == Content::number && !contents.may_be_thunk;
}

void add_word_versions(Program& program);

/// Whether small numbers are better held as the integers that they stand for.
bool prefers_signed_words(const Program& program);

} // namespace pcfc::machine
