// Lambda lifting.
//
//   \a. let f = \b. a + b in f 1
// becomes
//   f a b = a + b      and      \a. f a 1
#pragma once

#include "plain/program.h"

namespace pcfc::plain {

/// Closes every function: its free locals become its first parameters, and each call or closure of
/// the function passes them. Requires each local to have exactly one binder in the program.
void lift(Program& program);

} // namespace pcfc::plain
