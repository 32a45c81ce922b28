// Code as text, with the place in the source that each piece comes from.
#pragma once

#include "support/span.h"

#include <string>
#include <string_view>
#include <vector>

namespace pcfc::support {

struct Listing {
  /// A line, or a part of one.
  struct Piece {
    /// In `text`, without a line end.
    Span span;
    Span origin;
  };

  std::string text;
  /// Those that have an origin.
  std::vector<Piece> pieces;

  /// Gives an origin to the text from the offset `begin` on.
  void credit_since(std::size_t begin, Span origin) {
    if (origin != Span())
      pieces.push_back(
          {{static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(text.size())}, origin});
  }

  void add_line(std::string_view line, Span origin) {
    text += line;
    credit_since(text.size() - line.size(), origin);
    text += '\n';
  }
};

} // namespace pcfc::support
