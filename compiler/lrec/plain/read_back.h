// From L_rec to its plain form.
#pragma once

#include "lrec/plain/program.h"
#include "lrec/program.h"

namespace pcfc::lrec::plain {

/// Forgets copies and erasures, lifts every λ, and turns Y and the recursors into functions that
/// call themselves.
Program read_back(const lrec::Program& source);

} // namespace pcfc::lrec::plain
