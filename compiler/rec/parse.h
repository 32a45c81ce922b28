// Text to a syntax tree in which every name is still a Call.
#pragma once

#include "rec/syntax.h"
#include "support/diagnostic.h"
#include "support/source.h"

namespace pcfc::rec {

/// After a syntax error it goes on with the next item. Throws Rejected only at a limit.
Program parse(const support::SourceFile& source, support::Diagnostics& diagnostics);

} // namespace pcfc::rec
