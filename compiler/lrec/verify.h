// The check that every stage's L_rec must pass.
#pragma once

#include "lrec/program.h"

namespace pcfc::lrec {

/// Reports a bug unless the program is closed, linear and well typed.
void verify(const Program& program);

} // namespace pcfc::lrec
