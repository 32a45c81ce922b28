// The constructs for which a dialect may give a form, and the placeholders in those forms.
#pragma once

#include <llvm/ADT/StringRef.h>

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::dialect {

/// Ends the key of a form that is preferred in a program on naturals, as in "- on naturals".
constexpr std::string_view on_naturals = " on naturals";

struct Construct {
  std::string_view key;
  /// The placeholders that its form must have, and those that it may have, between spaces.
  std::string_view required = {};
  std::string_view optional = {};
  /// A construct without which this one cannot be written.
  std::string_view needs = {};
};

std::span<const Construct> constructs();

struct FormParts {
  std::vector<std::string> placeholders;
  /// The text, with a space for each placeholder and brace.
  std::string literal;
};

/// Nothing if a brace is neither doubled nor part of a placeholder.
std::optional<FormParts> split_form(llvm::StringRef form);

} // namespace pcfc::dialect
