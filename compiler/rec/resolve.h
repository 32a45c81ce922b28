// Finds what each name means, and checks arities.
#pragma once

#include "rec/syntax.h"
#include "support/diagnostic.h"

namespace pcfc::rec {

/// Reports every error, and fills in the groups of the declarations.
void resolve(Program& program, support::Diagnostics& diagnostics);

} // namespace pcfc::rec
