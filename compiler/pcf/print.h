// Syntax trees as text, in the standard spelling.
#pragma once

#include "pcf/syntax.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstddef>
#include <optional>
#include <string>

namespace pcfc::pcf {

/// One item to a line. Reading the text gives the same tree, less `type` items, which are expanded.
std::string print(const Program& program);

/// The text of a term, and how loosely it holds together.
struct Phrase {
  std::string text;
  Precedence precedence = Precedence::atom;

  /// In brackets if it is looser than `place` allows.
  [[nodiscard]] std::string at(Precedence place) const;
};

/// What to write for a variable instead of its name, given the bytes that are left.
using Substitution = llvm::function_ref<std::optional<Phrase>(BinderId, std::size_t room)>;

/// Stops soon after `room` bytes.
Phrase print(const Program& program, TermId term, std::size_t room, Substitution substitution = {});

} // namespace pcfc::pcf
