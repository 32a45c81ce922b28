// The text of a `put`, with the place where its number goes.
#pragma once

#include "support/scalar.h"

#include <optional>
#include <string>
#include <string_view>

namespace pcfc::lrec {

struct Format {
  std::string before;
  /// How the number is written. With none, it is not.
  std::optional<support::Scalar> scalar = std::nullopt;
  std::string after = {};
  /// It ends the line of one of a strict program's results. Only the page looks at this.
  bool ends_result = false;
};

/// `text` has at most one of `{N}`, `{Bool}` and `{Int}`, and `{{` for any other opening brace.
std::optional<Format> parse_format(std::string_view text);

/// `put "text"`, as the reader takes it.
std::string spell_put(const Format& format);

} // namespace pcfc::lrec
