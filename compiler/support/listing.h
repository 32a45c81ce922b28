// Code as text, with the place in the source that each line comes from.
#pragma once

#include "support/span.h"

#include <string>
#include <string_view>
#include <vector>

namespace pcfc::support {

struct Listing {
  struct Line {
    /// In `text`, without the line end.
    Span span;
    Span origin;
  };

  std::string text;
  /// Those that have an origin.
  std::vector<Line> lines;

  void add_line(std::string_view line, Span origin) {
    const auto begin = static_cast<std::uint32_t>(text.size());
    if (origin != Span())
      lines.push_back({{begin, static_cast<std::uint32_t>(begin + line.size())}, origin});
    text.append(line).push_back('\n');
  }
};

} // namespace pcfc::support
