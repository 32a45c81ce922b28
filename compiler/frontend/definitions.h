// Which definition a place of the source lies in, for messages about a run.
#pragma once

#include "frontend/frontend.h"

#include <string>
#include <vector>

namespace pcfc::frontend {

/// The top-level definitions of a program, and the local ones that are recursive or functions.
class Definitions {
public:
  struct Entry {
    support::Span extent;
    support::Span name;
  };

  explicit Definitions(const Frontend& program);

  /// What compiled code says when it finds that the term at `place` has no value.
  [[nodiscard]] std::string loop_message(support::Span place) const;

private:
  const support::SourceFile& source_;
  /// By their starts, so an inner one follows those around it.
  std::vector<Entry> entries_;
};

/// "`f`, defined at FILE:LINE", for the definition whose name is written at `name`.
std::string describe_definition(support::Span name, const support::SourceFile& source);

} // namespace pcfc::frontend
