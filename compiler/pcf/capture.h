// Makes the names of a term agree with its binders, so that its text reads back as the same term.
#pragma once

#include "pcf/syntax.h"

namespace pcfc::pcf {

/// Renames each binder in `term` that would capture a variable or a constant, as x to x'.
void avoid_capture(Program& program, TermId term);

} // namespace pcfc::pcf
