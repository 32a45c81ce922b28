// Reads a .lily file.
#include "calculi/lily/lily.h"

#include "calculi/file_ends.h"
#include "support/scanner.h"
#include "support/spelling.h"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <utility>

namespace pcfc::calculi::lily {
namespace {

using support::Span;
using support::TokenKind;
using syntax::TermId;
using syntax::TypeId;

/// `forall` is a symbol too, for the sake of `∀`.
support::Lexicon lexicon() {
  return {
      .symbols = {"\\", "/\\", "forall", "-o", "->", "!", ".", ":", "=", ";", "(", ")", "[", "]"},
      .keywords = {"type", "def", "let", "in", "rec", "forall"}};
}

class Parser {
public:
  Parser(const support::SourceFile& source, support::Diagnostics& diagnostics)
      : scanner_(source, diagnostics, lexicon()), diagnostics_(diagnostics) {}

  // program ::= {item ";"}, where the last ";" is optional
  syntax::Program program() {
    while (!scanner_.at(TokenKind::end)) {
      if (scanner_.accept(";"))
        continue;
      try {
        program_.items.push_back(item());
        if (!scanner_.at(TokenKind::end))
          expect(";", "each item ends with `;`, and a definition is `def name = term;`");
      } catch (const support::Rejected&) {
        skip_item();
      }
    }
    diagnostics_.reject_if_errors();
    return std::move(program_);
  }

private:
  void skip_item() {
    while (!scanner_.at(TokenKind::end) && !scanner_.at(";") && !at_declaration())
      scanner_.take();
  }

  /// Without a name after it, the keyword is more likely a misused name than a new item.
  bool at_declaration() {
    return (scanner_.at("def") || scanner_.at("type")) && scanner_.peek(1).kind == TokenKind::name;
  }

  // item ::= "type" NAME "=" type | "def" NAME [":" type] "=" term | term
  syntax::Item item() {
    if (scanner_.accept("type")) {
      syntax::Name defined = name();
      scanner_.expect("=");
      return syntax::Abbreviation{std::move(defined), type()};
    }
    if (scanner_.accept("def")) {
      syntax::Name defined = name();
      const TypeId annotation = scanner_.accept(":") ? type() : TypeId();
      expect("=", R"(parameters go after the `=`, as in `def f = \x : T. t`)");
      return syntax::Definition{std::move(defined), annotation, term()};
    }
    return syntax::Result{term()};
  }

  // term ::= operand {operand | "[" type "]"}
  TermId term() {
    const Span start = scanner_.peek().span;
    TermId result = operand();
    while (true) {
      if (scanner_.accept("[")) {
        result = add(syntax::TypeApply{result, bracketed_type("]")}, start, {result});
      } else if (at_operand()) {
        const TermId argument = operand();
        result = add(syntax::Apply{result, argument}, start, {result, argument});
      } else {
        return result;
      }
    }
  }

  bool at_operand() {
    return scanner_.at(TokenKind::name) ||
           std::ranges::any_of(std::array{"(", "!", "\\", "/\\", "let", "rec"},
                               [&](std::string_view first) { return scanner_.at(first); });
  }

  // operand ::= NAME | "!" operand | "(" term ")"
  //           | "\" typed | "rec" typed | "let" let | "/\" generalisation
  TermId operand() {
    const Span start = scanner_.peek().span;
    if (scanner_.at(TokenKind::name))
      return add(name(), start, {});
    const support::NestingGuard guard(depth_, start, diagnostics_);
    if (scanner_.accept("\\"))
      return typed<syntax::Lambda>(start);
    if (scanner_.accept("rec"))
      return typed<syntax::Rec>(start);
    if (scanner_.accept("let"))
      return let(start);
    if (scanner_.accept("/\\"))
      return generalisation(start);
    if (scanner_.accept("!")) {
      const TermId body = operand();
      return add(syntax::Thunk{body}, start, {body});
    }
    if (!scanner_.accept("("))
      scanner_.reject_expected("a term");
    const TermId result = term();
    scanner_.expect_closing(")", start);
    return result;
  }

  // typed ::= NAME ":" type "." term
  template <typename Binder>
  TermId typed(Span start) {
    syntax::Name variable = name();
    expect(":", "each variable is given its type, as in `x : a -o a`");
    const TypeId annotation = type();
    scanner_.expect(".");
    const TermId body = term();
    return add(Binder{std::move(variable), annotation, body}, start, {body});
  }

  // let ::= "!" NAME "=" term "in" term
  TermId let(Span start) {
    expect("!", "`let` opens a thunk, as in `let !x = !s in t`");
    syntax::Name variable = name();
    scanner_.expect("=");
    const TermId subject = term();
    scanner_.expect_closing("in", start);
    const TermId body = term();
    return add(syntax::Let{std::move(variable), subject, body}, start, {subject, body});
  }

  // generalisation ::= NAME "." term
  TermId generalisation(Span start) {
    syntax::Name variable = name();
    scanner_.expect(".");
    const TermId body = term();
    return add(syntax::TypeLambda{std::move(variable), body}, start, {body});
  }

  // type ::= type_operand ["-o" type]
  TypeId type() {
    const Span start = scanner_.peek().span;
    const TypeId from = type_operand();
    if (scanner_.at("->")) {
      diagnostics_.error(scanner_.peek().span, "Lily has no `->`")
          .help("write `a -o b` for a linear function, or `!a -o b` for any function");
      throw support::Rejected();
    }
    if (!scanner_.accept("-o"))
      return from;
    const support::NestingGuard guard(depth_, start, diagnostics_);
    return program_.types.add({syntax::ArrowType{from, type()}, scanner_.since(start)});
  }

  // type_operand ::= NAME | "!" type_operand | "forall" NAME "." type | "(" type ")"
  TypeId type_operand() {
    const Span start = scanner_.peek().span;
    if (scanner_.at(TokenKind::name))
      return program_.types.add({name(), start});
    const support::NestingGuard guard(depth_, start, diagnostics_);
    if (scanner_.accept("!"))
      return program_.types.add({syntax::BangType{type_operand()}, scanner_.since(start)});
    if (scanner_.accept("forall")) {
      syntax::Name variable = name();
      scanner_.expect(".");
      return program_.types.add(
          {syntax::ForallType{std::move(variable), type()}, scanner_.since(start)});
    }
    if (!scanner_.accept("("))
      scanner_.reject_expected("a type");
    return bracketed_type(")");
  }

  /// The opening bracket has just been taken.
  TypeId bracketed_type(std::string_view closer) {
    const Span opener = scanner_.last();
    const TypeId result = type();
    scanner_.expect_closing(closer, opener);
    return result;
  }

  syntax::Name name() {
    support::Token token = scanner_.expect_name();
    return {std::move(token.text), token.span};
  }

  void expect(std::string_view spelling, std::string_view help) {
    if (scanner_.accept(spelling))
      return;
    scanner_.report_expected(support::quote(spelling)).help(std::string(help));
    throw support::Rejected();
  }

  TermId add(syntax::Term::Shape shape, Span start, std::initializer_list<TermId> subterms) {
    std::uint32_t height = 0;
    for (const TermId subterm : subterms)
      height = std::max(height, program_.terms[subterm].height + 1);
    support::check_nesting(height, scanner_.last(), diagnostics_);
    return program_.terms.add({std::move(shape), scanner_.since(start), height});
  }

  support::Scanner scanner_;
  support::Diagnostics& diagnostics_;
  syntax::Program program_;
  std::size_t depth_ = 0;
};

} // namespace

syntax::Program parse(const support::SourceFile& source, support::Diagnostics& diagnostics) {
  return Parser(source, diagnostics).program();
}

} // namespace pcfc::calculi::lily
