// Reads a .lily file.
#pragma once

#include "calculi/lily/syntax.h"
#include "support/diagnostic.h"
#include "support/source.h"

namespace pcfc::calculi::lily {

/// Reports the first syntax error of each item, then throws Rejected if there was one.
syntax::Program parse(const support::SourceFile& source, support::Diagnostics& diagnostics);

} // namespace pcfc::calculi::lily
