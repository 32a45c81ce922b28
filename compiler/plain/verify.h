// The check that the plain form must pass after every pass.
#pragma once

#include "plain/program.h"

namespace pcfc::plain {

/// Reports a bug unless the functions that the results reach are closed and well typed, and keep
/// the rules of program.h.
void verify(const Program& program);

} // namespace pcfc::plain
