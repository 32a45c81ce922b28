// Lambda lifting.
#pragma once

#include "lrec/plain/program.h"

namespace pcfc::lrec::plain {

/// Takes functions that use one another's locals, and closes them: each gets the locals that it
/// needs as its first parameters, and each reference to it passes them.
void lift(Program& program);

} // namespace pcfc::lrec::plain
