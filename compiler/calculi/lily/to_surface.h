// The translation t* of section 4, from Lily into the untyped linear calculus.
#pragma once

#include "calculi/bang/term.h"
#include "calculi/lily/term.h"

namespace pcfc::calculi::lily {

/// `term` is closed. In the result only `u` is free, which stands for every type.
bang::Term to_surface(const Term& term, bang::Terms& terms);

} // namespace pcfc::calculi::lily
