// Finds what each name means, and makes the checks that need no types.
#pragma once

#include "pcf/syntax.h"
#include "support/diagnostic.h"

namespace pcfc::pcf {

/// Replaces each Unresolved by a Variable or by what is predefined, or else reports it.
/// With `total`, general recursion is an error. It stops at a flood of errors.
void resolve(Program& program, support::Diagnostics& diagnostics, bool total = false);

} // namespace pcfc::pcf
