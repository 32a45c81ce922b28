// Outlining: cuts a large function into pieces that end in tail calls of one another. LLVM's
// optimiser is worse than linear in the size of a function, and each piece can have a word version.
#pragma once

#include "lower/code.h"

namespace pcfc::lower {

/// Takes code that has no counts yet.
void outline_large_loops(Program& program);

} // namespace pcfc::lower
