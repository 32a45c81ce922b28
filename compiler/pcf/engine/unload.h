// Unloading: the source engine's states as terms. Each is valid source after the top-level
// definitions so far: a visible top-level name stays a name, and any other variable gives way to
// what it stands for.
#pragma once

#include "pcf/engine/state.h"
#include "pcf/print.h"

#include <cstddef>

namespace pcfc::pcf {

/// One computation, with its annotations as they are written. Stops soon after `room` bytes.
Phrase excerpt(const TopLevel& top_level, const Computation& computation, std::size_t room);

/// The head, inside the frames from number `outermost` on, counted from the bottom of the stack.
/// By need, a thunk that occurs twice becomes a `let` around the term. Throws an `exhausted`
/// Failure if the term is too large.
support::ShownTerm unload(const TopLevel& top_level, const State& state, std::size_t outermost);

} // namespace pcfc::pcf
