// Flatness analysis of L_rec: which results can compute a *lazy* number, such as S ⊥ or infinity.
// The other results have only *flat* numbers, each a numeral or ⊥, so their S can be compiled as a
// strict addition of 1, with no thunk.
#pragma once

#include "lrec/program.h"

#include <cstdint>
#include <vector>

namespace pcfc::plain {

enum class Numbers : std::uint8_t { flat, lazy };

/// One answer for each result. A result's numbers are flat if the code that it reaches applies S
/// only to numerals, or if all that code terminates, so that a strict S gives the same value.
std::vector<Numbers> numbers_of_results(const lrec::Program& program);

/// The back end keeps S lazy only if the result might diverge. If optimisation has removed every
/// possible divergence, S would turn strict and compute values that were never needed. So add a
/// dead `erase Y in` to each such result whose numbers were lazy in `earlier`.
void keep_numbers_lazy(lrec::Program& program, const std::vector<Numbers>& earlier);

/// Marks the definitions that are reachable from the results whose entry in `results` is `kind`.
support::IdVector<lrec::DefinitionId, bool> definitions_reached(const lrec::Program& program,
                                                                const std::vector<Numbers>& results,
                                                                Numbers kind);

} // namespace pcfc::plain
