#include "reduce/tokens.h"

#include "support/characters.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>

namespace pcfc::tools {
namespace {

using frontend::Language;
using llvm::StringRef;
using Kind = Token::Kind;

/// The bytes at the start of `text` whose characters are `wanted`, given the one before each.
std::size_t run_length(StringRef text, llvm::function_ref<bool(char32_t, char32_t)> wanted) {
  std::size_t length = 0;
  char32_t previous = 0;
  while (length < text.size()) {
    const support::Character next = support::first_character(text.substr(length));
    if (!wanted(previous, next.code))
      break;
    previous = next.code;
    length += next.bytes.size();
  }
  return length;
}

std::size_t block_comment_length(StringRef text, StringRef open, StringRef close, bool nests) {
  std::size_t depth = 1;
  StringRef rest = text.drop_front(open.size());
  while (depth > 0 && !rest.empty()) {
    if (rest.consume_front(close))
      --depth;
    else if (nests && rest.consume_front(open))
      ++depth;
    else
      rest = rest.drop_front();
  }
  return text.size() - rest.size();
}

std::size_t comment_length(StringRef text, Language language) {
  const bool is_pcf = language == Language::pcf;
  if (text.starts_with("--") || text.starts_with("#") || (is_pcf && text.starts_with("//")))
    return std::min(text.find('\n'), text.size());
  if (is_pcf && text.starts_with("/*"))
    return block_comment_length(text, "/*", "*/", /*nests=*/false);
  if (is_pcf && text.starts_with("(*"))
    return block_comment_length(text, "(*", "*)", /*nests=*/true);
  if (is_pcf && text.starts_with("{-") && !text.starts_with("{--"))
    return block_comment_length(text, "{-", "-}", /*nests=*/true);
  return 0;
}

std::size_t string_length(StringRef text) {
  std::size_t length = 1;
  while (length < text.size() && text[length] != '"')
    length += text[length] == '\\' ? 2 : 1;
  return length + 1;
}

Token first_token(StringRef text, Language language) {
  const auto take = [&](Kind kind, std::size_t length) {
    return Token{kind, text.take_front(length).str()};
  };
  if (const std::size_t length = comment_length(text, language))
    return take(Kind::comment, length);
  if (text.starts_with('"'))
    return take(Kind::other, string_length(text));
  const support::Character first = support::first_character(text);
  if (support::is_digit(first.code))
    return take(Kind::number,
                run_length(text, [](char32_t, char32_t code) { return support::is_digit(code); }));
  if (support::starts_name(first.code))
    return take(Kind::name, run_length(text, [](char32_t previous, char32_t code) {
                  return previous == 0 || support::continues_name(previous, code);
                }));

  const StringRef plain = support::plain_spelling(first);
  const bool has_angles = language == Language::lrec;
  if (StringRef(has_angles ? "(<" : "({[").contains(plain))
    return take(Kind::open, first.bytes.size());
  if (StringRef(has_angles ? ")>" : ")}]").contains(plain))
    return take(Kind::close, first.bytes.size());
  for (const StringRef symbol : {"->", "=>", ":=", "==", "!=", "<=", ">=", "<>", "&&", "||", "/\\"})
    if (text.starts_with(symbol))
      return take(Kind::other, symbol.size());
  return take(Kind::other, first.bytes.size());
}

bool is_word(const Token& token) {
  return token.kind == Kind::name || token.kind == Kind::number;
}

/// Keeps apart what an edit has brought together.
void mend_gap(Tokens& tokens, std::size_t at) {
  if (at >= tokens.size())
    return;
  std::string& gap = tokens[at].gap;
  if (at == 0) {
    gap.clear();
    return;
  }
  const Token& before = tokens[at - 1];
  if (before.kind == Kind::comment && !StringRef(gap).contains('\n'))
    gap = "\n";
  else if (before.kind == Kind::open || tokens[at].kind == Kind::close)
    gap = gap == " " && before.text != "{" && tokens[at].text != "}" ? "" : gap;
  else if (gap.empty() && is_word(before) && is_word(tokens[at]))
    gap = " ";
}

} // namespace

bool is_keyword(std::string_view word) {
  return llvm::is_contained({"let", "rec", "and", "in", "end", "fun", "fix", "if", "ifz", "then",
                             "else", "with", "def", "copy", "as", "erase", "type", "nat", "bool"},
                            word);
}

Tokens tokenize(std::string_view text, Language language) {
  Tokens tokens;
  StringRef rest = text;
  while (true) {
    const StringRef gap = rest.take_front(
        run_length(rest, [](char32_t, char32_t c) { return support::is_blank(c); }));
    rest = rest.drop_front(gap.size());
    if (rest.empty())
      return tokens;
    tokens.push_back(first_token(rest, language));
    tokens.back().gap = gap.str();
    rest = rest.drop_front(tokens.back().text.size());
  }
}

std::string text_of(const Tokens& tokens) {
  std::string text;
  for (const Token& token : tokens)
    text.append(token.gap).append(token.text);
  return text + "\n";
}

Tokens slice(const Tokens& tokens, Range range) {
  const auto part = std::span(tokens).subspan(range.begin, range.size());
  return {part.begin(), part.end()};
}

Tokens splice(const Tokens& tokens, Range range, const Tokens& replacement) {
  Tokens result = slice(tokens, {0, range.begin});
  llvm::append_range(result, replacement);
  llvm::append_range(result, std::span(tokens).subspan(range.end));
  if (range.size() > 0 && range.begin < result.size()) {
    std::string& gap = result[range.begin].gap;
    const std::string& old_gap = tokens[range.begin].gap;
    if (!replacement.empty() ||
        (StringRef(old_gap).contains('\n') && !StringRef(gap).contains('\n')))
      gap = old_gap;
  }
  mend_gap(result, range.begin);
  mend_gap(result, range.begin + replacement.size());
  return result;
}

std::size_t end_of_element(const Tokens& tokens, std::size_t begin) {
  if (tokens[begin].kind != Kind::open)
    return begin + 1;
  return std::min(end_of_group(tokens, begin + 1) + 1, tokens.size());
}

std::size_t end_of_group(const Tokens& tokens, std::size_t position) {
  for (std::size_t depth = 0; position < tokens.size(); ++position) {
    if (tokens[position].kind == Kind::open)
      ++depth;
    else if (tokens[position].kind == Kind::close && depth-- == 0)
      break;
  }
  return position;
}

std::vector<std::size_t> occurrences(const Tokens& tokens, Range range, std::string_view name) {
  std::vector<std::size_t> places;
  for (std::size_t at = range.begin; at < range.end; ++at)
    if (tokens[at].text == name)
      places.push_back(at);
  return places;
}

} // namespace pcfc::tools
