// A program as the reducer sees it: tokens in nested brackets, whatever its language.
#pragma once

#include "frontend/options.h"

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::tools {

struct Token {
  enum class Kind : std::uint8_t { name, number, open, close, comment, other };

  Kind kind = Kind::other;
  std::string text;
  /// The blanks before it. They are kept, since layout has meaning in PCF.
  std::string gap = " ";
};
using Tokens = std::vector<Token>;

/// The tokens [begin, end).
struct Range {
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - begin; }
};

/// In any of the languages.
bool is_keyword(std::string_view word);

Tokens tokenize(std::string_view text, frontend::Language language);
std::string text_of(const Tokens& tokens);

Tokens slice(const Tokens& tokens, Range range);
/// `tokens` with `range` replaced. What then starts there takes the range's place on its line.
Tokens splice(const Tokens& tokens, Range range, const Tokens& replacement);

/// The end of the element at `begin`: one token, or a bracket with all that it holds.
std::size_t end_of_element(const Tokens& tokens, std::size_t begin);
/// Where the innermost bracket around `position` closes, or else the end of the program.
std::size_t end_of_group(const Tokens& tokens, std::size_t position);
/// The places in `range` that hold `name`.
std::vector<std::size_t> occurrences(const Tokens& tokens, Range range, std::string_view name);

} // namespace pcfc::tools
