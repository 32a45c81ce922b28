// Reads a .bang file.
#include "calculi/bang/bang.h"

#include "calculi/file_ends.h"
#include "support/scanner.h"

namespace pcfc::calculi::bang {
namespace {

using support::TokenKind;

class Parser {
public:
  Parser(const support::SourceFile& source, support::Diagnostics& diagnostics, Terms& terms)
      : scanner_(source, diagnostics, {.symbols = {"\\", "!", ".", "(", ")", ";"}}),
        diagnostics_(diagnostics), terms_(terms) {}

  // file ::= term [";"]
  Term file() {
    reject_if_empty(scanner_, diagnostics_);
    Term result = term();
    expect_end_of_term(scanner_);
    return result;
  }

private:
  // term ::= operand {operand}
  Term term() {
    Term result = operand();
    while (scanner_.at(TokenKind::name) || scanner_.at("(") || scanner_.at("!") ||
           scanner_.at("\\")) {
      result = apply(result, operand());
      support::check_nesting(result.height(), scanner_.last(), diagnostics_);
    }
    return result;
  }

  // operand ::= NAME | "\" abstraction | "!" operand | "(" term ")"
  Term operand() {
    if (scanner_.at(TokenKind::name))
      return variable(scanner_.take());
    if (scanner_.accept("\\"))
      return abstraction();
    const support::Span start = scanner_.peek().span;
    const support::NestingGuard guard(depth_, start, diagnostics_);
    if (scanner_.accept("!"))
      return terms_.make(Thunk{operand(), start});
    if (!scanner_.accept("("))
      scanner_.reject_expected("a term");
    Term result = term();
    scanner_.expect_closing(")", start);
    return result;
  }

  // abstraction ::= ["!"] NAME ("." term | abstraction)
  Term abstraction() {
    const Binding binding = scanner_.accept("!") ? Binding::nonlinear : Binding::linear;
    const std::string_view name = terms_.intern(scanner_.expect_name().text);
    const support::Span span = scanner_.last();
    const support::NestingGuard guard(depth_, span, diagnostics_);
    scope_.bind(name);
    const bool more = scanner_.at(TokenKind::name) || scanner_.at("!");
    if (!more)
      scanner_.expect(".");
    const Term body = more ? abstraction() : term();
    scope_.unbind();
    return terms_.make(Lambda{binding, name, body, span});
  }

  Term variable(const support::Token& name) {
    if (const auto index = scope_.index_of(name.text))
      return terms_.make(Bound{*index, name.span});
    return free_variable(terms_, name.text);
  }

  support::Scanner scanner_;
  support::Diagnostics& diagnostics_;
  Terms& terms_;
  Scope scope_;
  std::size_t depth_ = 0;
};

} // namespace

Term parse(const support::SourceFile& source, support::Diagnostics& diagnostics, Terms& terms) {
  return Parser(source, diagnostics, terms).file();
}

} // namespace pcfc::calculi::bang
