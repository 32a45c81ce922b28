// Where reading goes on after a syntax error.
#include "pcf/reader/parser.h"

#include <utility>

namespace pcfc::pcf {

/// Whatever the broken item may have meant to define is defined, with every type. Only its first
/// name may hide an earlier definition, since the others are more likely to be local.
void Parser::recover(Span start, std::size_t first_binder, std::size_t outer_scope) {
  const std::optional<Span> next = std::exchange(swallowed_item_, std::nullopt);
  if (options_.isolates_items)
    skip_by_indentation();
  else if (next)
    tokens_.rewind(*next);
  else
    skip_to_next_item(start);
  scope_.shrink(outer_scope);
  const Span text = program_.unread.emplace_back(tokens_.since(start));
  const std::size_t end = program_.binders.size();
  for (std::size_t index = first_binder; index < end; ++index) {
    const BinderId name{static_cast<std::uint32_t>(index)};
    if (!text.contains(program_.binders[name].span) ||
        (index != first_binder && is_defined(program_.binders[name].name)))
      continue;
    const Clause unknown{program_.add_pattern(name), add(Unresolved{}, start)};
    bring_into_scope(unknown.pattern);
    program_.items.push_back({program_.add_binding({false, {unknown}, start}), text});
  }
}

/// The next item starts in the first column, or after a `;` outside brackets. An unclosed comment
/// counts as one, so that it is reported.
void Parser::skip_to_next_item(Span start) {
  int open_brackets = 0;
  while (!tokens_.at(TokenKind::end) && !tokens_.at(TokenKind::unclosed_comment)) {
    const Token& next = tokens_.peek();
    if (next.span != start && next.in_first_column && !next.is("and") &&
        (next.is("type") || at_term()))
      return;
    const Token skipped = tokens_.take();
    if (skipped.is("(") || skipped.is("[") || skipped.is("{"))
      ++open_brackets;
    else if (skipped.is(")") || skipped.is("]") || skipped.is("}"))
      --open_brackets;
    else if (skipped.is(";") && open_brackets <= 0)
      return;
    else if ((skipped.is("let") || skipped.is("rec") || skipped.is("and")) &&
             tokens_.at(TokenKind::name))
      binder();
  }
}

/// Whether the next token starts a line that is indented no further than this item's.
bool Parser::starts_outer_line() {
  const auto before = [&](Span token) {
    const llvm::StringRef text = tokens_.text().substr(0, token.begin);
    return text.drop_front(text.rfind('\n') + 1);
  };
  const llvm::StringRef indent = before(tokens_.peek().span);
  return indent.trim().empty() && indent.size() <= before(item_start_).size();
}

/// The error may lie in a later item, which this one has taken for its own end. It is moved back.
void Parser::skip_by_indentation() {
  tokens_.rewind(item_start_);
  tokens_.take();
  while (!tokens_.at(TokenKind::end) && !tokens_.at(TokenKind::unclosed_comment) &&
         !((at_let() || tokens_.at("type") ||
            (tokens_.at(TokenKind::name) && tokens_.peek(1).is("="))) &&
           starts_outer_line()))
    tokens_.take();
  if (diagnostics_.all().back().span.begin < tokens_.peek().span.begin)
    return;
  const support::Diagnostic later = diagnostics_.retract();
  diagnostics_.error(tokens_.last(), "the definition breaks off here, or has a word too many")
      .note(later.message, later.span);
}

} // namespace pcfc::pcf
