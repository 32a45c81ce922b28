// From L_rec to its plain form.
#pragma once

#include "lrec/program.h"
#include "plain/program.h"

namespace pcfc::plain {

/// Forgets copies and erasures, lifts every λ, and turns Y and the recursors into functions that
/// call themselves.
Program read_back(const lrec::Program& source);

} // namespace pcfc::plain
