// Programs whose cost an optimiser could easily raise: they have big invariants, costly operands
// that are seldom needed, long chains of closures, and results that come through tail calls.
#pragma once

#include "generate/chooser.h"

namespace pcfc::tools {

/// Each takes one argument, its size.
Generated generate_costly_pcf(Chooser& chooser);
Generated generate_costly_lrec(Chooser& chooser);

} // namespace pcfc::tools
