// Reads a .bang file.
#pragma once

#include "calculi/bang/term.h"
#include "support/diagnostic.h"
#include "support/source.h"

namespace pcfc::calculi::bang {

/// Gives a raw term, which may be open and need not be linear. Throws Rejected.
Term parse(const support::SourceFile& source, support::Diagnostics& diagnostics, Terms& terms);

} // namespace pcfc::calculi::bang
