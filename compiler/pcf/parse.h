// Text to a syntax tree whose names are not yet resolved.
#pragma once

#include "pcf/syntax.h"
#include "support/diagnostic.h"
#include "support/source.h"

namespace pcfc::pcf {

struct ParseOptions {
  /// Even if the program does not name the type `int`.
  bool integers = false;
  /// Whether `is`, `letrec` and the like may have their meanings of other textbooks, in the places
  /// where they could be ordinary names too.
  bool contextual_spellings = true;
};

struct Parsed {
  Program program;
  /// The first error is that the text ends too soon.
  bool unfinished = false;
  bool has_contextual_spelling = false;
};

/// After a syntax error it goes on with the next item. The names of a broken item stay defined,
/// so that their uses cause no more errors. At a limit it leaves the rest of the text unread.
Parsed parse(const support::SourceFile& source, support::Diagnostics& diagnostics,
             ParseOptions options = {});

} // namespace pcfc::pcf
