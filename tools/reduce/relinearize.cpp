// Cutting a term out of L_rec loses the one use of each variable in it.
#include "reduce/edits.h"

#include <llvm/ADT/STLExtras.h>

#include <optional>

namespace pcfc::tools {
namespace {

Tokens words(const std::string& text) {
  Tokens tokens = tokenize(text, frontend::Language::lrec);
  tokens.front().gap = " ";
  return tokens;
}

/// The next `word` in the same bracket.
std::optional<std::size_t> find_word(const Tokens& tokens, std::size_t at, std::string_view word) {
  for (; at < tokens.size() && tokens[at].kind != Token::Kind::close;
       at = end_of_element(tokens, at))
    if (tokens[at].text == word)
      return at;
  return std::nullopt;
}

/// Whether the name at `binder` is missing from the body that follows `header_end`.
bool is_unused(const Tokens& tokens, std::size_t binder, std::size_t header_end) {
  const std::size_t end =
      find_word(tokens, header_end, ";").value_or(end_of_group(tokens, header_end));
  return tokens[binder].kind == Token::Kind::name &&
         occurrences(tokens, {header_end + 1, end}, tokens[binder].text).empty();
}

std::optional<Tokens> erase_unused(const Tokens& tokens, Range names, std::size_t header_end) {
  for (std::size_t name = names.begin; name < names.end; ++name)
    if (is_unused(tokens, name, header_end))
      return splice(tokens, {header_end + 1, header_end + 1},
                    words("erase " + tokens[name].text + " in"));
  return std::nullopt;
}

/// copy SUBJECT as FIRST , SECOND in
std::optional<Tokens> mend_copy(const Tokens& tokens, std::size_t start) {
  const std::optional<std::size_t> as = find_word(tokens, start, "as");
  if (!as || find_word(tokens, *as, "in") != *as + 4)
    return std::nullopt;
  const std::size_t in = *as + 4;
  for (const auto& [lost, kept] : {std::pair(*as + 1, *as + 3), std::pair(*as + 3, *as + 1)}) {
    if (!is_unused(tokens, lost, in))
      continue;
    Tokens let = words("let " + tokens[kept].text + " =");
    llvm::append_range(let, slice(tokens, {start + 1, *as}));
    return splice(tokens, {start, in}, let);
  }
  return std::nullopt;
}

std::optional<Tokens> mend_binder(const Tokens& tokens, std::size_t start) {
  const std::string& word = tokens[start].text;
  if (word == "copy")
    return mend_copy(tokens, start);
  if (word == "\\" || word == "λ") {
    const std::optional<std::size_t> dot = find_word(tokens, start, ".");
    return dot ? erase_unused(tokens, {start + 1, *dot}, *dot) : std::nullopt;
  }
  const std::optional<std::size_t> in =
      word == "let" ? find_word(tokens, start, "in") : std::nullopt;
  if (!in)
    return std::nullopt;
  if (tokens[start + 1].kind == Token::Kind::open)
    return erase_unused(tokens, {start + 1, end_of_element(tokens, start + 1)}, *in);
  if (is_unused(tokens, start + 1, *in))
    return splice(tokens, {start, *in + 1}, {});
  return std::nullopt;
}

} // namespace

// From the right, since mending a binder takes uses only from the variables bound before it.
Tokens relinearize(Tokens tokens) {
  for (std::size_t start = tokens.size(); start-- > 0;) {
    // The header has no more names than this, and each round mends one.
    for (std::size_t rounds = tokens.size(); rounds > 0 && start < tokens.size(); --rounds) {
      std::optional<Tokens> mended = mend_binder(tokens, start);
      if (!mended)
        break;
      tokens = std::move(*mended);
    }
  }
  return tokens;
}

} // namespace pcfc::tools
