// Text to a syntax tree in which every name is still a Call.
#include "rec/rec.h"

#include "support/recovery.h"
#include "support/scanner.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/Support/SaveAndRestore.h>

#include <algorithm>
#include <utility>

namespace pcfc::rec {
namespace {

using support::Span;
using support::Token;
using support::TokenKind;

support::Lexicon lexicon() {
  return {.symbols = {"(", ")", ",", ";", "+", "-", "*", "=", "<=", "==", "=>"},
          .keywords = {"if", "then", "else", "let", "rec", "and", "in"}};
}

/// What to write for a token that belongs to richer languages, if it is one.
std::string_view advice_on(const Token& token) {
  if (token.is("=") || token.is("=="))
    return "REC has no equality test: `if a - b then … else …` takes its first branch when they "
           "are equal";
  if (token.is("<") || token.is(">") || token.is("<="))
    return "REC has no comparisons: `if` tests for 0, and any other test is an equation of your "
           "own";
  if (token.is("/") || token.is("%"))
    return "REC has no division: its operators are `+`, `-` and `*`, so write an equation that "
           "counts";
  if (token.is("=>") || token.is("\\"))
    return advice_on_functions;
  if (token.is("^"))
    return "the operators of REC are `+`, `-` and `*`";
  if (token.is("."))
    return "REC has only integers";
  return {};
}

void advise(const Token& found, support::Diagnostic& error) {
  if (const std::string_view advice = advice_on(found); !advice.empty())
    error.help(std::string(advice));
}

class Parser {
public:
  Parser(const support::SourceFile& source, support::Diagnostics& diagnostics)
      : tokens_(source, diagnostics, lexicon(), advise), diagnostics_(diagnostics) {}

  Program program();

private:
  void items();
  void given_result();
  void item();
  void equation(DeclarationId declaration);
  TermId term();
  TermId enclosed_term();
  TermId product();
  TermId factor();
  TermId negation();
  TermId call();
  TermId conditional();
  TermId let();

  bool at_equation();
  bool at_term();
  bool continues_with(std::string_view spelling);
  Name name();
  void skip_to_next_item(Span start);
  TermId add(Term term, const std::vector<TermId>& parts = {});

  support::Scanner tokens_;
  support::Diagnostics& diagnostics_;
  Program program_;
  EquationId current_;
  /// A bracket, a `let … in` or an `if … else` is open.
  bool enclosed_ = false;
  std::size_t depth_ = 0;
  support::IdVector<TermId, std::uint32_t> heights_;
};

Program Parser::program() {
  do {
    if (tokens_.in_given_result())
      given_result();
    else
      items();
  } while (tokens_.next_part());
  return std::move(program_);
}

// program ::= { equation | term | ";" }
void Parser::items() {
  while (!tokens_.at(TokenKind::end)) {
    if (tokens_.accept(";"))
      continue;
    const Span start = tokens_.peek().span;
    try {
      item();
    } catch (const support::Abandoned&) {
      support::reject_if_flooded(diagnostics_);
      skip_to_next_item(start);
    }
  }
}

void Parser::given_result() {
  try {
    const TermId result = enclosed_term();
    tokens_.end_given_result();
    program_.results.push_back(result);
  } catch (const support::Abandoned&) {
    support::reject_if_flooded(diagnostics_);
  }
}

void Parser::item() {
  const std::size_t equations = program_.equations.size();
  const std::size_t declarations = program_.declarations.size();
  const bool is_equation = at_equation();
  TermId result;
  if (is_equation)
    equation(Program::top_level);
  else
    result = term();
  if (!tokens_.at(TokenKind::end) && !tokens_.at(";") && !at_term()) {
    support::Diagnostic& error = tokens_.report_expected("an operator or the next item");
    if (!is_equation && tokens_.at("="))
      error.help("the parameters of an equation are names, as in `f(x, y) = …`");
    throw support::Abandoned();
  }
  if (is_equation)
    return;
  if (tokens_.keeps_results()) {
    program_.results.push_back(result);
  } else {
    // A result that is replaced takes its local equations with it.
    program_.equations.resize(equations);
    program_.declarations.resize(declarations);
  }
}

// equation ::= NAME ["(" [NAME {"," NAME}] ")"] ("=" | "<=") term
void Parser::equation(DeclarationId declaration) {
  const EquationId id = program_.equations.add({name(), declaration});
  program_.declarations[declaration].equations.push_back(id);
  if (tokens_.accept("(")) {
    const Span bracket = tokens_.last();
    std::vector<Name>& parameters = program_.equations[id].parameters;
    for (bool more = !tokens_.at(")"); more; more = tokens_.accept(",")) {
      support::check_nesting(parameters.size(), tokens_.last(), diagnostics_);
      parameters.push_back(name());
    }
    tokens_.expect_closing(")", bracket);
  }
  if (!tokens_.accept("=") && !tokens_.accept("<="))
    tokens_.reject_expected("`=`");
  const llvm::SaveAndRestore inside(current_, id);
  const TermId body = term();
  program_.equations[id].body = body;
}

// term ::= product {("+" | "-") product}
TermId Parser::term() {
  const Span start = tokens_.peek().span;
  const support::NestingGuard guard(depth_, start, diagnostics_);
  TermId left = product();
  while (tokens_.at("+") || continues_with("-")) {
    const Operator op = tokens_.take().is("+") ? Operator::add : Operator::subtract;
    const TermId right = product();
    left = add({Binary{op, left, right}, tokens_.since(start)}, {left, right});
  }
  return left;
}

TermId Parser::enclosed_term() {
  const llvm::SaveAndRestore inside(enclosed_, true);
  return term();
}

// product ::= factor {"*" factor}
TermId Parser::product() {
  const Span start = tokens_.peek().span;
  TermId left = factor();
  while (tokens_.accept("*")) {
    const TermId right = factor();
    left = add({Binary{Operator::multiply, left, right}, tokens_.since(start)}, {left, right});
  }
  return left;
}

// factor ::= NUMBER | negation | call | conditional | let | "(" term ")"
TermId Parser::factor() {
  if (tokens_.at(TokenKind::number)) {
    const Token digits = tokens_.take();
    return add({Number{digits.value()}, digits.span});
  }
  if (tokens_.at("-"))
    return negation();
  if (tokens_.at(TokenKind::name))
    return call();
  if (tokens_.at("if"))
    return conditional();
  if (tokens_.at("let"))
    return let();
  if (!tokens_.at("("))
    tokens_.reject_expected("a term");
  const Span bracket = tokens_.take().span;
  const TermId inner = enclosed_term();
  tokens_.expect_closing(")", bracket);
  return inner;
}

// negation ::= "-" factor
TermId Parser::negation() {
  const Span minus = tokens_.take().span;
  const support::NestingGuard guard(depth_, minus, diagnostics_);
  const TermId operand = factor();
  if (const auto* number = std::get_if<Number>(&program_.terms[operand].node))
    return add({Number{-number->value}, tokens_.since(minus)});
  const TermId zero = add({Number{0}, minus});
  return add({Binary{Operator::subtract, zero, operand}, tokens_.since(minus)}, {operand});
}

// call ::= NAME ["(" [term {"," term}] ")"]
TermId Parser::call() {
  Call call{name()};
  if (continues_with("(")) {
    const Span bracket = tokens_.take().span;
    call.has_brackets = true;
    for (bool more = !tokens_.at(")"); more; more = tokens_.accept(",")) {
      support::check_nesting(call.arguments.size(), tokens_.last(), diagnostics_);
      call.arguments.push_back(enclosed_term());
    }
    tokens_.expect_closing(")", bracket);
  }
  return add({call, tokens_.since(call.name.span)}, call.arguments);
}

// conditional ::= "if" term "then" term "else" term
TermId Parser::conditional() {
  const Span start = tokens_.take().span;
  const TermId test = enclosed_term();
  tokens_.expect_closing("then", start);
  const TermId zero = enclosed_term();
  if (!tokens_.accept("else")) {
    support::Diagnostic& error = tokens_.report_expected("`else`");
    error
        .note(std::exchange(error.message, "this `if` has no `else`"),
              std::exchange(error.span, start))
        .help("a conditional is a term, so add `else` and its value for the other case");
    throw support::Abandoned();
  }
  const TermId otherwise = term();
  return add({If{test, zero, otherwise}, tokens_.since(start)}, {test, zero, otherwise});
}

// let ::= "let" "rec" equation {"and" equation} "in" term
TermId Parser::let() {
  const Span start = tokens_.take().span;
  if (!tokens_.accept("rec")) {
    tokens_.report_expected("`rec`").help(
        "every local declaration of REC is `let rec f(x) = … in …`");
    throw support::Abandoned();
  }
  const DeclarationId declaration = program_.declarations.add({current_});
  std::vector<TermId> parts;
  do {
    const llvm::SaveAndRestore inside(enclosed_, true);
    support::check_nesting(parts.size(), tokens_.last(), diagnostics_);
    equation(declaration);
    parts.push_back(program_.equations[program_.declarations[declaration].equations.back()].body);
  } while (tokens_.accept("and"));
  tokens_.expect_closing("in", start);
  parts.push_back(term());
  return add({Let{declaration, parts.back()}, tokens_.since(start)}, parts);
}

bool Parser::at_equation() {
  if (!tokens_.at(TokenKind::name))
    return false;
  std::size_t after = 1;
  if (tokens_.peek(after).is("(")) {
    do
      ++after;
    while (tokens_.peek(after).kind == TokenKind::name || tokens_.peek(after).is(","));
    if (!tokens_.peek(after++).is(")"))
      return false;
  }
  return tokens_.peek(after).is("=") || tokens_.peek(after).is("<=");
}

bool Parser::at_term() {
  return tokens_.at(TokenKind::name) || tokens_.at(TokenKind::number) || tokens_.at("(") ||
         tokens_.at("-") || tokens_.at("if") || tokens_.at("let");
}

/// In the first column `-` and `(` start a new item, unless something is still open.
bool Parser::continues_with(std::string_view spelling) {
  return tokens_.at(spelling) && (enclosed_ || !tokens_.peek().in_first_column);
}

Name Parser::name() {
  Token token = tokens_.expect_name();
  return {std::move(token.text), token.span};
}

/// The next item starts in the first column, or after a `;`.
void Parser::skip_to_next_item(Span start) {
  while (!tokens_.at(TokenKind::end) && !tokens_.at(";") &&
         (tokens_.peek().span == start || !tokens_.peek().in_first_column || !at_term()))
    tokens_.take();
}

/// Chains are parsed by loops, so it is the height of the tree that shows their nesting.
TermId Parser::add(Term term, const std::vector<TermId>& parts) {
  std::uint32_t height = 0;
  for (const TermId part : parts)
    height = std::max(height, heights_[part] + 1);
  support::check_nesting(height, tokens_.last(), diagnostics_);
  heights_.add(height);
  return program_.terms.add(std::move(term));
}

} // namespace

Program parse(const support::SourceFile& source, support::Diagnostics& diagnostics) {
  return Parser(source, diagnostics).program();
}

} // namespace pcfc::rec
