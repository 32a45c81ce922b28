#include "test/diff.h"

#include "support/utf8.h"

#include <fmt/format.h>
#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>

namespace pcfc::tools {
namespace {

using Lines = llvm::ArrayRef<std::string>;

constexpr std::size_t context = 3;
constexpr std::size_t most_lines = 20;
constexpr std::size_t widest_line = 400;

std::string marked(char mark, Lines lines) {
  std::string text;
  for (const std::string& line : lines.take_front(most_lines))
    text += fmt::format("{}{}\n", mark, support::elide(line, widest_line));
  if (lines.size() > most_lines)
    text += fmt::format("{}… and {} more lines\n", mark, lines.size() - most_lines);
  return text;
}

} // namespace

std::vector<std::string> lines_of(std::string_view text) {
  std::vector<std::string> lines;
  for (llvm::StringRef rest = text; !rest.empty();) {
    const auto [line, after] = rest.split('\n');
    lines.push_back(line.str());
    rest = after;
  }
  return lines;
}

std::string diff(const std::vector<std::string>& expected, const std::vector<std::string>& actual) {
  const auto same_start =
      static_cast<std::size_t>(std::ranges::mismatch(expected, actual).in1 - expected.begin());
  const Lines removed = Lines(expected).drop_front(same_start);
  const Lines added = Lines(actual).drop_front(same_start);
  const auto same_end = static_cast<std::size_t>(
      std::mismatch(removed.rbegin(), removed.rend(), added.rbegin(), added.rend()).first -
      removed.rbegin());
  return "--- expected\n+++ actual\n" +
         marked(' ', Lines(expected).take_front(same_start).take_back(context)) +
         marked('-', removed.drop_back(same_end)) + marked('+', added.drop_back(same_end)) +
         marked(' ', removed.take_back(same_end).take_front(context));
}

} // namespace pcfc::tools
