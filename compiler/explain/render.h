// The formats of an explanation.
#pragma once

#include "explain/explanation.h"

#include <cstddef>

namespace pcfc::explain {

enum class Format : std::uint8_t { text, latex, json };
constexpr auto format_names = std::to_array<std::string_view>({"text", "latex", "json"});

struct Terminal {
  std::size_t columns = 100;
  bool has_colour = false;
};

/// Only text looks at the terminal.
std::string render(const Report& report, Format format, Terminal terminal = {});

} // namespace pcfc::explain
