// A Lily program that has been checked. Its definitions and abbreviations are unfolded.
#pragma once

#include "calculi/lily/term.h"
#include "calculi/lily/type.h"
#include "support/span.h"

#include <llvm/ADT/DenseMap.h>

#include <string_view>
#include <vector>

namespace pcfc::calculi::lily {

/// A closed term of closed type.
struct Item {
  /// Empty unless the item is a definition.
  std::string_view name;
  Term term;
  Type type = nullptr;
  support::Span span = {};
};

/// The names that `type` items have given to types, by their nameless forms.
using Abbreviations = llvm::DenseMap<Type, std::string_view>;

struct Program {
  Terms terms;
  Types types;
  Abbreviations abbreviations;
  std::vector<Item> items;
  /// The items that are not definitions, or else the last definition. There is at least one.
  std::vector<Item> results;
};

} // namespace pcfc::calculi::lily
