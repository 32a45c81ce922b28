// What is known about each place of a source file, for the page and the language server.
#pragma once

#include "frontend/compilation.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::frontend {

/// A type is empty where an error has left it unknown.
struct Index {
  struct Name {
    std::string text;
    support::Span binder;
    support::Span scope;
    std::string type;
    bool is_function = false;
    /// The whole item, if the name is defined at the top level.
    std::optional<support::Span> definition = std::nullopt;
    std::vector<support::Span> uses = {};
  };
  struct Term {
    support::Span span;
    std::string type;
  };

  /// These three are in the order of the text. A term comes before its parts, and has a type.
  std::vector<Name> names;
  std::vector<Term> terms;
  /// The text that syntax errors kept from being read.
  std::vector<support::Span> unread;
  std::vector<std::string_view> predefined;

  /// Null if no binder has just this span.
  [[nodiscard]] const Name* bound_at(support::Span binder) const;
};

/// Reads a file, and goes on after its errors, which it reports. The index is empty for the
/// calculi, and for REC that has an error.
Index index(Compilation& compilation);

/// The parts of `index`, whose names and terms are in no order.
Index index_pcf(Compilation& compilation);
Index index_rec(Compilation& compilation);
Index index_lrec(Compilation& compilation);

/// A `copy` or an `erase` that the translation puts in.
struct StructuralStep {
  bool is_copy = false;
  /// The variable's binder, and the term that the step stands before.
  support::Span binder;
  support::Span place;
};

/// Those in the sound items of a PCF file, outermost first.
std::vector<StructuralStep> structural_steps(Compilation& compilation);

} // namespace pcfc::frontend
