// Short-circuiting: when a closure forces one of its fields, the value replaces the thunk in the
// field. Later calls then follow one pointer less, and the thunk is freed.
//
//   borrowed lazy left = enter self; …; borrowed v = force left
// becomes
//   …; borrowed v = force-field 0 self
//
// The closure may be called again while its code runs, and free the thunk. So the code keeps no
// borrowed pointer to the thunk: it loads the field afresh for each other use.
//
// Requires: the `counts` pass. Only a closure that is borrowed can be called again.
#pragma once

#include "lower/code.h"

namespace pcfc::lower {

void short_circuit_fields(Program& program);

} // namespace pcfc::lower
