// Which results can meet a number such as S ⊥, or infinity. The others have only *flat* numbers:
// a whole numeral, or no value at all.
#pragma once

#include "lrec/program.h"

#include <cstdint>
#include <vector>

namespace pcfc::plain {

enum class Numbers : std::uint8_t { flat, lazy };

/// One answer for each result. Its numbers are flat if nothing that it reaches puts an S over
/// anything but a numeral, or if all that it reaches terminates, so that S may as well be strict.
std::vector<Numbers> numbers_of_results(const lrec::Program& program);

/// A rewrite may remove all that might not end, and an S would then become strict and compute what
/// was never needed. So each result that had lazy numbers gets `erase Y in`, if it takes that to
/// keep them.
void keep_numbers_lazy(lrec::Program& program, const std::vector<Numbers>& earlier);

/// The definitions that the results with such numbers reach.
support::IdVector<lrec::DefinitionId, bool> definitions_reached(const lrec::Program& program,
                                                                const std::vector<Numbers>& results,
                                                                Numbers kind);

} // namespace pcfc::plain
