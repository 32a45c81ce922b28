// Surface reduction (Figure 3) and internal reduction (Figure 4).
#pragma once

#include "calculi/bang/term.h"
#include "support/stepper.h"

#include <cstdint>

namespace pcfc::calculi::bang {

/// Which redex goes first. Of two that are side by side, it is the left one.
enum class Order : std::uint8_t { outermost, innermost };

/// The axioms of Figure 3. `redex` must be one.
Term contract(const Apply& redex);

/// Reduces everywhere but in thunks.
Term surface_normal_form(Term term, Order order, support::Stepper& stepper);

/// Reduces in thunks too, but only once the surface around them is normal. By Proposition 5.2
/// this finds the normal form whenever there is one.
Term normal_form(Term term, Order order, support::Stepper& stepper);

} // namespace pcfc::calculi::bang
