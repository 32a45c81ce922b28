// Syntax trees as text, in the standard spelling.
#pragma once

#include "pcf/syntax.h"

#include <llvm/ADT/DenseSet.h>

#include <cstddef>
#include <string>

namespace pcfc::pcf {

/// One item to a line. Reading the text gives the same tree, less `type` items, which are expanded.
std::string print(const Program& program);

/// The text of a term, and how loosely it holds together.
struct Phrase {
  std::string text;
  Precedence precedence = Precedence::atom;
  /// The bytes of the subterm that was to be marked.
  support::Span mark = {};

  /// In brackets if it is looser than `place` allows.
  [[nodiscard]] std::string at(Precedence place) const;
};

/// The subterms that are to stand out.
struct Emphasis {
  /// Its place in the text is wanted.
  TermId marked = {};
  /// Operands that get brackets, whether they need them or not.
  llvm::DenseSet<TermId> bracketed = llvm::DenseSet<TermId>();
  /// Functions that keep their own `fun`, where their parameters could join those before them.
  llvm::DenseSet<TermId> apart = llvm::DenseSet<TermId>();
};

/// Stops soon after `room` bytes.
Phrase print(const Program& program, TermId term, std::size_t room, const Emphasis& emphasis);

} // namespace pcfc::pcf
