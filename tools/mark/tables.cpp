#include "mark/tables.h"

#include "support/characters.h"
#include "support/utf8.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>
#include <llvm/Support/Unicode.h>

#include <algorithm>

namespace pcfc::tools {
namespace {

std::size_t width_of(const std::string& cell) {
  return std::max(llvm::sys::unicode::columnWidthUTF8(cell), 0);
}

/// A spreadsheet takes some names for formulas, and changes others into dates or shorter numbers.
std::string as_text_cell(const std::string& name) {
  const bool is_read_as_value = llvm::Regex("^ *[-=+@]|^[0-9][-0-9.,:eE% ]*$").match(name) &&
                                !llvm::Regex("^[1-9][0-9]{0,10}$").match(name);
  std::string cell = (is_read_as_value ? "'" : "") + name;
  // In some countries a spreadsheet also splits a line at `;`.
  if (cell.find_first_of(",;\"") == std::string::npos)
    return cell;
  return '"' + llvm::join(llvm::split(cell, '"'), "\"\"") + '"';
}

} // namespace

std::string as_columns(const Table& table) {
  std::vector<std::size_t> widths(table.front().size());
  for (const auto& row : table)
    for (const auto [width, cell] : llvm::zip(widths, row))
      width = std::max(width, width_of(cell));
  std::string text;
  for (const auto& row : table) {
    for (const auto [index, width, cell] : llvm::enumerate(widths, row)) {
      const std::string padding(width - width_of(cell), ' ');
      text += index == 0 ? cell + padding : fmt::format("  {}{}", padding, cell);
    }
    text += '\n';
  }
  return text;
}

std::string as_csv(const Table& table) {
  std::string text;
  for (const auto& row : table)
    text +=
        fmt::format("{},{}\n", as_text_cell(row.front()), llvm::join(llvm::drop_begin(row), ","));
  // Without a byte order mark, Excel does not read UTF-8.
  return llvm::isASCII(text) ? text : "\uFEFF" + text;
}

std::string format_points(double points) {
  return llvm::StringRef(fmt::format("{:.2f}", points)).rtrim('0').rtrim('.').str();
}

std::string printable(const std::string& text) {
  const std::string valid = support::valid_utf8(text);
  std::string shown;
  for (std::string_view rest = valid; !rest.empty();) {
    const auto [code, bytes] = support::first_character(rest);
    shown += llvm::sys::unicode::isPrintable(static_cast<int>(code)) ? bytes : "\uFFFD";
    rest.remove_prefix(bytes.size());
  }
  return shown;
}

} // namespace pcfc::tools
