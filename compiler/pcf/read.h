// The front end of PCF as a whole: parse, resolve names, infer types.
#pragma once

#include "pcf/inference/infer.h"
#include "support/diagnostic.h"
#include "support/source.h"
#include "support/stepper.h"

#include <optional>

namespace pcfc::pcf {

struct ReadOptions {
  /// Rejects `fix`, `Y` and `let rec`.
  bool total = false;
  /// With no top-level term and no `print`, the last definition is the result.
  /// A REPL turns this off.
  bool needs_result = true;
  /// Even if the program does not name the type `int`.
  bool integers = false;
  /// The one that the user has asked for, if any. `print` allows only `strict`.
  std::optional<support::Strategy> strategy = std::nullopt;
  /// Undefined names become the free variables of their items.
  bool open = false;
};

/// Reports warnings and independent errors in the order of the text. The tree survives them: an
/// item that is sound has all its names and types.
TypedProgram read_despite_errors(const support::SourceFile& source,
                                 support::Diagnostics& diagnostics, ReadOptions options = {});

/// The same, but throws Rejected after any error.
TypedProgram read(const support::SourceFile& source, support::Diagnostics& diagnostics,
                  ReadOptions options = {});

/// Whether the text stops in the middle of an item or comment, so that a REPL should read on.
bool is_unfinished(const support::SourceFile& source);

} // namespace pcfc::pcf
