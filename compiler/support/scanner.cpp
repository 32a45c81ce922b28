#include "support/scanner.h"

#include "support/characters.h"
#include "support/limits.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/Support/Unicode.h>

#include <algorithm>
#include <utility>

namespace pcfc::support {

namespace {

/// Each escape's letter stands at the place of the character that it means.
constexpr std::string_view escape_letters = "\"\\nt";
constexpr std::string_view escaped_characters = "\"\\\n\t";

/// Empty unless `opener` starts a string. A word processor makes the typeset quotes.
std::string_view closing_quote(Character opener) {
  if (opener.code == U'“')
    return "”";
  return opener.code == '"' ? "\"" : "";
}

} // namespace

Scanner::Scanner(const SourceFile& source, Diagnostics& diagnostics, Lexicon lexicon,
                 Adviser adviser)
    : source_(source), part_(source.parts().data()), diagnostics_(diagnostics),
      lexicon_(std::move(lexicon)), adviser_(std::move(adviser)) {
  lexicon_.line_comments.emplace_back("--");
  start_part();
}

void Scanner::start_part() {
  text_ = source_.text().substr(0, part_->span.end);
  rewind(part_->span);
  if (skip("#!"))
    skip_line();
}

bool Scanner::next_part() {
  if (part_ == &source_.parts().back())
    return false;
  ++part_;
  start_part();
  return true;
}

void Scanner::end_given_result() {
  accept(";");
  if (!at(TokenKind::end))
    reject_expected("the end of the term");
}

const Token& Scanner::peek(std::size_t ahead) {
  while (lookahead_.size() <= ahead)
    lookahead_.push_back(scan());
  return lookahead_[ahead];
}

Token Scanner::take() {
  peek();
  Token token = std::move(lookahead_.front());
  lookahead_.pop_front();
  if (token.kind != TokenKind::end)
    last_ = token.span;
  return token;
}

void Scanner::rewind(Span token) {
  lookahead_.clear();
  offset_ = token.begin;
  last_ = {token.begin, token.begin};
}

bool Scanner::accept(std::string_view spelling) {
  if (!at(spelling))
    return false;
  take();
  return true;
}

Token Scanner::expect(std::string_view spelling) {
  if (!at(spelling))
    reject_expected(quote(spelling));
  return take();
}

Token Scanner::expect_name() {
  if (!at(TokenKind::name))
    reject_expected("a name");
  return take();
}

std::string Scanner::expect_string() {
  if (!at(TokenKind::string))
    reject_expected("a string");
  const Token token = take();
  const Character opener = first_character(token.text);
  const std::string_view closer = closing_quote(opener);
  std::string text;
  for (std::size_t at = opener.bytes.size(); at < token.text.size(); ++at) {
    if (std::string_view(token.text).substr(at) == closer)
      return text;
    if (token.text[at] != '\\') {
      text += token.text[at];
    } else if (const std::size_t escape = escape_letters.find(token.text[++at]);
               escape != std::string_view::npos) {
      text += escaped_characters[escape];
    } else {
      const auto place = static_cast<std::uint32_t>(token.span.begin + at);
      diagnostics_.error({place - 1, place}, "this backslash starts no escape")
          .help(R"(the escapes are `\"`, `\\`, `\n` and `\t`)");
      throw Abandoned();
    }
  }
  diagnostics_.error(token.span, "this string is never closed")
      .help(fmt::format("end it with {} on the same line", quote(closer)));
  throw Abandoned();
}

void Scanner::expect_closing(std::string_view spelling, Span opener) {
  const bool is_angle = is_tuple_angle(opener.begin);
  if (is_tuple_angle(peek().span.begin) == is_angle && accept(spelling))
    return;
  report_expected(quote(is_angle ? "⟩" : spelling))
      .note("to go with this " + quote(written(opener)), opener);
  throw Abandoned();
}

Diagnostic& Scanner::report_expected(std::string_view what) {
  if (at(TokenKind::unclosed_comment))
    reject_unclosed_comment();
  const Token& found = peek();
  // The end of the file may lie far below the text that is incomplete.
  const Span where = found.kind == TokenKind::end ? Span{last_.end, last_.end} : found.span;
  Diagnostic& error =
      diagnostics_.error(where, fmt::format("expected {}, found {}", what, describe(found)));
  if (adviser_)
    adviser_(found, error);
  return error;
}

void Scanner::reject_expected(std::string_view what) {
  report_expected(what);
  throw Abandoned();
}

void Scanner::reject_unclosed_comment() {
  const std::uint32_t begin = take().span.begin;
  const Lexicon::BlockComment& comment = *block_comment_at(begin);
  Diagnostic& error =
      diagnostics_
          .error({begin, begin + match(comment.open, begin)}, "this comment is never closed")
          .help(fmt::format("end it with {}", quote(comment.close)));
  // What was found instead of the comment's end is that of the file.
  if (adviser_)
    adviser_(peek(), error);
  throw Abandoned();
}

std::string Scanner::describe(const Token& token) const {
  if (token.kind == TokenKind::end)
    return in_given_result() ? "the end of the term" : "the end of the file";
  const char32_t code = first_character(written(token.span)).code;
  if (!llvm::sys::unicode::isPrintable(static_cast<int>(code)))
    return fmt::format("the character U+{:04X}", static_cast<std::uint32_t>(code));
  return (token.kind == TokenKind::keyword ? "the keyword " : "") + quote(written(token.span));
}

Token Scanner::scan() {
  const bool comments_are_closed = skip_blanks();
  Token token;
  token.span.begin = offset_;
  token.in_first_column = offset_ == 0 || text_[offset_ - 1] == '\n';
  const Character first = first_character(text_.substr(offset_));
  if (first.bytes.empty()) {
    token.kind = TokenKind::end;
  } else if (!comments_are_closed) {
    token.kind = TokenKind::unclosed_comment;
    if (lexicon_.unclosed_comment_ends_with_line)
      skip_line();
    else
      offset_ = static_cast<std::uint32_t>(text_.size());
  } else if (lexicon_.has_bottom && (skip("⊥") || skip("_|_"))) {
    token.kind = TokenKind::keyword;
    token.text = "⊥";
  } else if (starts_name(first.code)) {
    scan_name(token);
  } else if (lexicon_.has_strings && !closing_quote(first).empty()) {
    scan_string(token);
  } else if (is_digit(first.code)) {
    token.kind = TokenKind::number;
    while (offset_ < text_.size() && is_digit(static_cast<unsigned char>(text_[offset_])))
      token.text += text_[offset_++];
  } else if (is_tuple_angle(offset_)) {
    token.kind = TokenKind::symbol;
    token.text = plain_spelling(first) == "<" ? "(" : ")";
    offset_ += static_cast<std::uint32_t>(first.bytes.size());
    met_angle_tuple_ = true;
  } else {
    scan_symbol(token);
  }
  if (std::ranges::find(lexicon_.keywords, token.text) != lexicon_.keywords.end())
    token.kind = TokenKind::keyword;
  token.span.end = offset_;
  return token;
}

void Scanner::scan_symbol(Token& token) {
  const Character first = first_character(text_.substr(offset_));
  token.kind = TokenKind::symbol;
  for (const std::string_view symbol : lexicon_.symbols)
    if (symbol.size() > token.text.size() && match(symbol, offset_) != 0)
      token.text = symbol;
  if (!skip(token.text)) {
    token.kind = TokenKind::unknown;
    token.text = plain_spelling(first);
    offset_ += static_cast<std::uint32_t>(first.bytes.size());
  }
}

void Scanner::scan_name(Token& token) {
  token.kind = TokenKind::name;
  char32_t previous = 0;
  for (Character next = first_character(text_.substr(offset_)); continues_name(previous, next.code);
       next = first_character(text_.substr(offset_))) {
    const std::string_view plain = plain_spelling(next);
    token.text += plain.ends_with('\\') ? next.bytes : plain;
    offset_ += static_cast<std::uint32_t>(next.bytes.size());
    previous = next.code;
  }
}

void Scanner::scan_string(Token& token) {
  const Character opener = first_character(text_.substr(offset_));
  const std::string_view closer = closing_quote(opener);
  std::size_t end = offset_ + opener.bytes.size();
  for (bool is_escaped = false; end < text_.size() && text_[end] != '\n'; ++end) {
    if (!is_escaped && text_.substr(end).starts_with(closer)) {
      end += closer.size();
      break;
    }
    is_escaped = !is_escaped && text_[end] == '\\';
  }
  token.kind = TokenKind::string;
  token.text = text_.substr(offset_, end - offset_);
  offset_ = static_cast<std::uint32_t>(end);
}

bool Scanner::skip_blanks() {
  while (offset_ < text_.size()) {
    const Character next = first_character(text_.substr(offset_));
    if (is_blank(next.code)) {
      offset_ += static_cast<std::uint32_t>(next.bytes.size());
    } else if (!skip_line_comment()) {
      const Lexicon::BlockComment* const comment = block_comment_at(offset_);
      if (comment == nullptr)
        break;
      if (!skip_block_comment(*comment))
        return false;
    }
  }
  return true;
}

bool Scanner::skip_line_comment() {
  for (const std::string_view opener : lexicon_.line_comments)
    if (skip(opener)) {
      skip_line();
      return true;
    }
  return false;
}

const Lexicon::BlockComment* Scanner::block_comment_at(std::uint32_t offset) const {
  // A line comment may follow a brace directly, so this is not the `{-` of a block comment.
  if (match("{--", offset) != 0)
    return nullptr;
  for (const Lexicon::BlockComment& comment : lexicon_.block_comments)
    if (match(comment.open, offset) != 0)
      return &comment;
  return nullptr;
}

bool Scanner::skip_block_comment(const Lexicon::BlockComment& comment) {
  const std::uint32_t begin = offset_;
  skip(comment.open);
  for (std::size_t depth = 1; depth != 0;) {
    if (offset_ == text_.size()) {
      offset_ = begin;
      return false;
    }
    if (skip(comment.close))
      --depth;
    else if (comment.nests && skip(comment.open))
      ++depth;
    else
      offset_ += static_cast<std::uint32_t>(first_character(text_.substr(offset_)).bytes.size());
  }
  return true;
}

void Scanner::skip_line() {
  offset_ = static_cast<std::uint32_t>(std::min(text_.find('\n', offset_), text_.size()));
}

bool Scanner::skip(std::string_view spelling) {
  const std::uint32_t length = match(spelling, offset_);
  offset_ += length;
  return length != 0;
}

/// The number of bytes that spell `spelling` there, or 0.
std::uint32_t Scanner::match(std::string_view spelling, std::uint32_t offset) const {
  std::size_t length = 0;
  while (!spelling.empty()) {
    const Character next = first_character(text_.substr(offset + length));
    const std::string_view plain = plain_spelling(next);
    if (plain.empty() || !spelling.starts_with(plain))
      return 0;
    spelling.remove_prefix(plain.size());
    length += next.bytes.size();
  }
  return static_cast<std::uint32_t>(length);
}

bool Scanner::is_tuple_angle(std::uint32_t offset) const {
  const Character next = first_character(text_.substr(offset));
  return lexicon_.has_angle_tuples && next.bytes.size() > 1 &&
         (plain_spelling(next) == "<" || plain_spelling(next) == ">");
}

std::string string_literal(std::string_view text) {
  std::string literal = "\"";
  for (const char byte : text) {
    const std::size_t escape = escaped_characters.find(byte);
    literal += escape == std::string_view::npos ? std::string{byte}
                                                : std::string{'\\', escape_letters[escape]};
  }
  return literal + '"';
}

void check_nesting(std::size_t depth, Span where, Diagnostics& diagnostics) {
  if (depth > limits::nesting)
    diagnostics.reject(where, fmt::format("the nesting here is deeper than the limit of {} levels",
                                          with_commas(limits::nesting)));
}

} // namespace pcfc::support
