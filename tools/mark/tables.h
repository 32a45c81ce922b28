// The marks of a class, for a terminal and for a spreadsheet.
#pragma once

#include <string>
#include <vector>

namespace pcfc::tools {

/// The first row has the headings, and the first column the students.
using Table = std::vector<std::vector<std::string>>;

std::string as_columns(const Table& table);
std::string as_csv(const Table& table);

/// With at most two decimals.
std::string format_points(double points);

/// With U+FFFD for each byte or character that a terminal would not simply show.
std::string printable(const std::string& text);

} // namespace pcfc::tools
