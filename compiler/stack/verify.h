// The invariants of the stack machine's code, for --verify-each.
#pragma once

#include "stack/code.h"

namespace pcfc::stack {

/// Reports a bug unless each routine has the shape of its role, each closure fits its routine, and
/// each variable is used exactly once on every path.
void verify(const Program& program);

} // namespace pcfc::stack
