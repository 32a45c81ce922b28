// Lambda lifting.
//
//   \a. let f = \b. a + b in f 1
// becomes
//   f a b = a + b      and      \a. f a 1
#pragma once

#include "plain/program.h"

namespace pcfc::plain {

/// Takes functions that use one another's locals, and closes them: each gets the locals that it
/// needs as its first parameters, and each reference to it passes them.
void lift(Program& program);

} // namespace pcfc::plain
