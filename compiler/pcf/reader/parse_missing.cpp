// Syntax errors that come from a construct of another language, and so should name it.
#include "pcf/reader/parser.h"
#include "support/characters.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

#include <utility>

namespace pcfc::pcf {

/// Is called with each error about the next token, `found`.
void Parser::advise(const Token& found, support::Diagnostic& error) {
  if (found.kind == TokenKind::end) {
    unfinished_ |= diagnostics_.all().size() == 1;
    return;
  }
  if (word_from_elsewhere_ && !swallowed_item_)
    blame_word_from_elsewhere(*word_from_elsewhere_, error);
  // Punctuation that PCF lacks is the whole of the trouble, whatever was expected.
  if (const std::optional<MissingConstruct> missing = construct_of_punctuation()) {
    error.message = missing->lack;
    error.help(std::string(missing->advice));
    throw support::Abandoned();
  }
  if (const auto missing = missing_construct(found.text); missing && !is_defined(found.text))
    error.help(fmt::format("{}: {}", missing->lack, missing->advice));
}

/// `case x of a => b` reads as an application up to `=>`, but the mistake is at `case`.
void Parser::blame_word_from_elsewhere(const Token& word, support::Diagnostic& error) {
  if (const std::optional<MissingConstruct> missing = missing_construct(word.text))
    error
        .note(std::exchange(error.message, std::string(missing->lack)),
              std::exchange(error.span, word.span))
        .help(std::string(missing->advice));
  // Recovery must see the bracket of `ap(f; x)`, or it would start an item after the `;`.
  tokens_.rewind(word.span);
  tokens_.take();
  throw support::Abandoned();
}

/// The construct that the next token belongs to, judged by its neighbours.
std::optional<MissingConstruct> Parser::construct_of_punctuation() {
  const Token& next = tokens_.peek();
  if (next.kind == TokenKind::string)
    return missing_construct("string");
  if (at_list())
    return missing_construct("list");
  if (next.kind == TokenKind::unknown)
    return missing_construct(next.text);
  if (next.is("{") && tokens_.text().substr(next.span.end).starts_with("--"))
    return missing_construct("{--");
  const TokenKind second = tokens_.peek(1).kind;
  if (next.is("{") && second == TokenKind::name &&
      (tokens_.peek(2).is("=") || tokens_.peek(2).is(":")))
    return missing_construct("{x=1}");
  if (next.is(".") && tokens_.peek(1).span.begin == next.span.end &&
      (second == TokenKind::number ||
       (second == TokenKind::name && is_defined(tokens_.written(tokens_.last())))))
    return missing_construct("p.1");
  return std::nullopt;
}

/// Square brackets also group terms, index arrays and hold type arguments, as in `pair[A, B]`.
bool Parser::at_list() {
  const bool touches_name =
      tokens_.last().end == tokens_.peek().span.begin &&
      support::starts_name(support::first_character(tokens_.written(tokens_.last())).code);
  if (!tokens_.at("[") || touches_name || is_type_name(1))
    return false;
  const Token& third = tokens_.peek(2);
  const bool may_be_type = llvm::isUpper(tokens_.peek(1).text[0]);
  return tokens_.peek(1).is("]") || third.is(",") || third.is(";") ||
         (third.is("]") && !may_be_type);
}

/// Takes the `(` of a term, a pattern or a type, none of which may be `()`.
support::Span Parser::open_bracket() {
  const Span bracket = tokens_.take().span;
  if (tokens_.at(")"))
    abandon_as_missing("unit", join(bracket, tokens_.peek().span));
  return bracket;
}

/// To be called within a type.
void Parser::refuse_sum_or_variant() {
  if (tokens_.at("+"))
    abandon_as_missing("inl", tokens_.peek().span);
  if (tokens_.at("|"))
    abandon_as_missing("datatype", tokens_.peek().span);
}

void Parser::abandon_as_missing(std::string_view spelling, Span where) {
  if (const std::optional<MissingConstruct> missing = missing_construct(spelling))
    diagnostics_.error(where, std::string(missing->lack)).help(std::string(missing->advice));
  throw support::Abandoned();
}

} // namespace pcfc::pcf
