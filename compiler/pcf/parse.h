// Text to a syntax tree whose names are not yet resolved.
#pragma once

#include "pcf/syntax.h"
#include "support/diagnostic.h"
#include "support/source.h"

namespace pcfc::pcf {

struct Parsed {
  Program program;
  /// The first error is that the text ends too soon.
  bool unfinished = false;
};

/// After a syntax error it goes on with the next item. The names of a broken item stay defined,
/// so that their uses cause no more errors. Throws Rejected only at a limit.
Parsed parse(const support::SourceFile& source, support::Diagnostics& diagnostics);

} // namespace pcfc::pcf
