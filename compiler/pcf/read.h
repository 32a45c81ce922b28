// The front end of PCF as a whole: parse, resolve names, infer types.
#pragma once

#include "pcf/infer.h"
#include "support/diagnostic.h"
#include "support/source.h"

namespace pcfc::pcf {

struct ReadOptions {
  /// Rejects `fix`, `Y` and `let rec`.
  bool total = false;
  /// With no top-level term the last definition is the result, and with neither it is an error.
  /// A REPL turns this off.
  bool needs_result = true;
};

/// Reports warnings and independent errors in the order of the text. Throws Rejected after any
/// error.
TypedProgram read(const support::SourceFile& source, support::Diagnostics& diagnostics,
                  ReadOptions options = {});

/// Whether the text stops in the middle of an item or comment, so that a REPL should read on.
bool is_unfinished(const support::SourceFile& source);

} // namespace pcfc::pcf
