// Converts L_rec to the plain form, because rewriting around explicit copies is awkward.
#pragma once

#include "lrec/program.h"
#include "plain/program.h"

namespace pcfc::plain {

/// Drops copies and erasures, lifts every λ, and turns Y and the recursors into recursive
/// functions. Requires `source` to be linear and well typed.
Program read_back(const lrec::Program& source);

} // namespace pcfc::plain
