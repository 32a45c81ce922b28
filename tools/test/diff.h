// The difference between the lines that a test expects and those that were printed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pcfc::tools {

/// Without their line ends.
std::vector<std::string> lines_of(std::string_view text);

/// Marks lines that are only expected with `-`, and those only printed with `+`. It stays short.
std::string diff(const std::vector<std::string>& expected, const std::vector<std::string>& actual);

} // namespace pcfc::tools
