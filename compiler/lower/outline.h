// Outlining: splits a large function into pieces that tail-call one another. LLVM's optimiser takes
// more than linear time in a function's size, so only small functions get a word version.
//
// Requires: the `evaluated` pass, and code with no Copy or Erase yet.
#pragma once

#include "lower/code.h"

namespace pcfc::lower {

void outline_large_loops(Program& program);

} // namespace pcfc::lower
