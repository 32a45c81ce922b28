// Arithmetic as textbooks define it from succ, pred and a zero test, and near misses of it.
#pragma once

#include "generate/binding.h"
#include "generate/chooser.h"
#include "generate/prelude.h"

namespace pcfc::tools {

/// Adds one such function to the prelude, after those that it calls, and says how to call it.
/// Every argument that may be counted down is a count, so the reference can keep up with a solver.
Binding define_recurrence(Chooser& chooser, Prelude& prelude, bool total);

} // namespace pcfc::tools
