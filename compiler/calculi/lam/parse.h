// Reads a .lam file.
#pragma once

#include "calculi/lam/term.h"
#include "support/diagnostic.h"
#include "support/source.h"

#include <optional>

namespace pcfc::calculi::lam {

/// A term of one of the three calculi: at most one of the spans is there.
struct Program {
  Term term;
  /// Its first explicit substitution.
  std::optional<support::Span> substitution = std::nullopt;
  /// Its first `dup`, `era` or copy of an index.
  std::optional<support::Span> resource = std::nullopt;
};

/// A file with a number in it is written with indices, and its names are constants. In any other
/// file names are variables, and the free ones are numbered as they first occur. Throws Rejected.
Program parse(const support::SourceFile& source, support::Diagnostics& diagnostics, Terms& terms);

} // namespace pcfc::calculi::lam
