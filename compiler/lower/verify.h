// The check that register code must pass after every pass.
#pragma once

#include "lower/code.h"

namespace pcfc::lower {

/// Reports a bug unless the code keeps the rules of code.h. After `counts`, on every path, each
/// reference that a function gets must be given away or erased exactly once.
void verify(const Program& program);

} // namespace pcfc::lower
