// The lexing that all input languages share, and the limit on nesting that their parsers keep.
#pragma once

#include "support/diagnostic.h"
#include "support/natural.h"
#include "support/source.h"

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::support {

enum class TokenKind : std::uint8_t {
  name,    ///< A letter of any script or `_`, then also digits and `'`.
  keyword, ///< A name that the lexicon reserves.
  number,  ///< Decimal digits.
  symbol,  ///< One of the lexicon's.
  string,  ///< As it is written, from its opening quote to its closing one or the end of the line.
  unknown, ///< Any other character. The parser reports it.
  /// It spans the rest of the file, and has no text. No parser expects one.
  unclosed_comment,
  end,
};

struct Token {
  TokenKind kind = TokenKind::end;
  /// In plain spelling (see characters.h): `λ` reads as `\`, `→` as `->` and `⊸` as `-o`.
  std::string text;
  Span span;
  bool in_first_column = false;

  [[nodiscard]] bool is(std::string_view spelling) const { return text == spelling; }
  /// The value of a number token.
  [[nodiscard]] Natural value() const { return Natural(text, 10); }
};

/// What sets one language's tokens apart. `--` comments and a `#!` first line are always skipped.
struct Lexicon {
  struct BlockComment {
    std::string_view open;
    std::string_view close;
    bool nests = false;
  };

  /// In plain spelling and any order: the longest match wins.
  std::vector<std::string_view> symbols = {};
  std::vector<std::string_view> keywords = {};
  std::vector<std::string_view> line_comments = {};
  std::vector<BlockComment> block_comments = {};
  bool has_strings = false;
  /// `⟨` and `⟩` read as `(` and `)`, not as `<` and `>`. Each still pairs only with the other.
  bool has_angle_tuples = false;
  /// `⊥` is a keyword, which may also be written `_|_`.
  bool has_bottom = false;
  bool unclosed_comment_ends_with_line = false;
};

/// A stream of tokens with any amount of lookahead. After the last token of a part of the source
/// it yields `end`, so no comment or item runs on into the next part.
class Scanner {
public:
  /// Adds a language's own hints to the error about a token that was not expected.
  using Adviser = std::function<void(const Token& found, Diagnostic& error)>;

  Scanner(const SourceFile& source, Diagnostics& diagnostics, Lexicon lexicon,
          Adviser adviser = nullptr);

  /// Goes on to the next part of the source, if there is one.
  bool next_part();
  [[nodiscard]] const Part& part() const { return *part_; }
  /// Whether this part is a result that was given apart from the file, and so must be one term.
  [[nodiscard]] bool in_given_result() const { return part_->role == Part::Role::result; }
  /// Whether the top-level terms of this part are results of the program.
  [[nodiscard]] bool keeps_results() const { return source_.keeps_results(*part_); }
  /// Takes any `;` after a given result, and does as `reject_expected` if more follows.
  void end_given_result();

  /// The reference lasts until that token is taken.
  const Token& peek(std::size_t ahead = 0);
  Token take();
  bool at(std::string_view spelling) { return peek().is(spelling); }
  bool at(TokenKind kind) { return peek().kind == kind; }
  /// Takes the next token if it is spelt so.
  bool accept(std::string_view spelling);

  /// These take the next token, or else do as `reject_expected`.
  Token expect(std::string_view spelling);
  Token expect_name();
  /// The same for a string. Returns its text, with the escapes `\"`, `\\`, `\n` and `\t` undone.
  std::string expect_string();
  /// The same for the end of a construct. The error also points at its `opener`.
  void expect_closing(std::string_view spelling, Span opener);
  /// Reports "expected `what`, found …" at the next token, for the caller to add notes to. An
  /// unclosed comment is the whole of the trouble: it is reported and taken, and Abandoned thrown.
  Diagnostic& report_expected(std::string_view what);
  /// The same, then throws Abandoned.
  [[noreturn]] void reject_expected(std::string_view what);

  /// Goes back to a token that has been taken.
  void rewind(Span token);

  /// The span from the start of `first` to the end of the last token taken.
  [[nodiscard]] Span since(Span first) const { return join(first, last_); }
  [[nodiscard]] Span last() const { return last_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::string_view written(Span span) const {
    return text_.substr(span.begin, span.end - span.begin);
  }
  /// Whether Lexicon::has_angle_tuples has made a difference so far.
  [[nodiscard]] bool met_angle_tuple() const { return met_angle_tuple_; }

private:
  void start_part();
  Token scan();
  void scan_name(Token& token);
  void scan_string(Token& token);
  void scan_symbol(Token& token);
  /// Skips comments too. False if it stops at one that is never closed.
  bool skip_blanks();
  bool skip_line_comment();
  /// Null if none opens at this offset.
  [[nodiscard]] const Lexicon::BlockComment* block_comment_at(std::uint32_t offset) const;
  /// Stays where it is if the comment is never closed.
  bool skip_block_comment(const Lexicon::BlockComment& comment);
  [[noreturn]] void reject_unclosed_comment();
  void skip_line();
  /// Moves past `spelling` if the text goes on with it, in plain or pasted characters.
  bool skip(std::string_view spelling);
  [[nodiscard]] std::uint32_t match(std::string_view spelling, std::uint32_t offset) const;
  [[nodiscard]] bool is_tuple_angle(std::uint32_t offset) const;
  [[nodiscard]] std::string describe(const Token& token) const;

  const SourceFile& source_;
  const Part* part_;
  /// Up to the end of this part.
  std::string_view text_;
  Diagnostics& diagnostics_;
  Lexicon lexicon_;
  Adviser adviser_;
  std::uint32_t offset_ = 0;
  std::deque<Token> lookahead_;
  Span last_;
  bool met_angle_tuple_ = false;
};

/// The string token whose text is `text`.
std::string string_literal(std::string_view text);

/// Reports the limit and throws Rejected if `depth` is beyond it. For chains parsed by a loop.
void check_nesting(std::size_t depth, Span where, Diagnostics& diagnostics);

/// Counts one level of a parser's recursion in `depth` while it lives, and checks the limit.
class NestingGuard {
public:
  NestingGuard(std::size_t& depth, Span where, Diagnostics& diagnostics) : depth_(depth) {
    check_nesting(depth_, where, diagnostics);
    ++depth_;
  }
  ~NestingGuard() { --depth_; }
  NestingGuard(const NestingGuard&) = delete;
  NestingGuard& operator=(const NestingGuard&) = delete;
  NestingGuard(NestingGuard&&) = delete;
  NestingGuard& operator=(NestingGuard&&) = delete;

private:
  std::size_t& depth_;
};

} // namespace pcfc::support
