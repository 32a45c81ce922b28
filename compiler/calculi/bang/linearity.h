// A term is linear if the variable of each `\x` occurs exactly once, and in no thunk.
#pragma once

#include "calculi/bang/term.h"
#include "support/diagnostic.h"

namespace pcfc::calculi::bang {

/// Reports each variable that is not linear, then throws Rejected if there was one.
void check_linearity(const Term& term, support::Diagnostics& diagnostics);

} // namespace pcfc::calculi::bang
