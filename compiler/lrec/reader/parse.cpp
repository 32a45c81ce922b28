#include "lrec/reader/scope.h"
#include "lrec/reader/syntax.h"
#include "lrec/traverse.h"
#include "support/scanner.h"
#include "support/spelling.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

namespace pcfc::lrec::reader {
namespace {

using support::Span;
using support::Token;
using support::TokenKind;

/// `add (…) b` is two applications for one level of brackets, so a tree may be this much taller
/// than its text is deep.
constexpr std::size_t applications_per_level = 4;

support::Lexicon lexicon() {
  return {.symbols = {"\\", ".", "(", ")", "<", ">", ",", ";", ":", "=", "*", "-o", "->", "'", "!"},
          .keywords = {"def", "let", "in", "rec", "S"},
          .has_strings = true,
          .has_bottom = true};
}

class Parser {
public:
  Parser(const support::SourceFile& source, support::Diagnostics& diagnostics)
      : scanner_(source, diagnostics, lexicon()), diagnostics_(diagnostics), source_(source) {}

  Syntax program() {
    do {
      heights_.resize(syntax_.tree.terms.size());
      if (scanner_.part().is_json)
        parse_json(source_, scanner_.part(), syntax_, scope_, diagnostics_);
      else if (scanner_.in_given_result())
        item();
      else
        items();
    } while (scanner_.next_part());
    const std::uint32_t start = source_.program().span.begin;
    if (syntax_.items.empty() || syntax_.items.back().span.begin < start)
      diagnostics_.error({start, start}, "the file is empty: it has no definition and no result")
          .help("write a term, such as `(\\x. S x) 2;`");
    return std::move(syntax_);
  }

private:
  // program ::= { item ";" }
  void items() {
    while (!scanner_.at(TokenKind::end)) {
      if (scanner_.accept(";"))
        continue;
      if (scanner_.at("def") || scanner_.keeps_results())
        item();
      else
        skip_to_next_item();
    }
  }

  void skip_to_next_item() {
    while (!scanner_.at(TokenKind::end) && !scanner_.at("def") && !scanner_.at(";"))
      scanner_.take();
  }

  // item ::= "def" NAME [":" type] "=" term | term [":" type]
  void item() {
    const std::size_t outer_scope = scope_.size();
    Item item{.span = scanner_.peek().span};
    defining_ = {};
    has_unbound_name_ = false;
    try {
      if (!scanner_.in_given_result() && scanner_.accept("def")) {
        defining_ = scanner_.expect_name();
        item.annotation = annotation();
        equals_of_definition();
        item.body = term();
      } else {
        item.body = term();
        item.annotation = annotation();
      }
      end_of_item();
    } catch (const support::Rejected&) {
      item.body = {};
      const Span next = scanner_.peek().span;
      skip_to_next_item();
      if (scanner_.peek().span != next)
        syntax_.unread.push_back(scanner_.since(next));
    }
    item.span.end = std::max(item.span.end, scanner_.last().end);
    if (has_unbound_name_)
      item.body = {};
    scope_.shrink(outer_scope);
    if (defining_.kind == TokenKind::name) {
      item.definition = syntax_.tree.definitions.add({defining_.text, item.body, defining_.span});
      scope_.bind(defining_.text, Reference{item.definition});
    }
    syntax_.items.push_back(item);
  }

  void equals_of_definition() {
    if (scanner_.at(TokenKind::name))
      reject(scanner_.report_expected("`=`").help(
          "a `def` has no parameters: write `def f = \\x. t`"));
    scanner_.expect("=");
  }

  void end_of_item() {
    if (scanner_.in_given_result())
      scanner_.end_given_result();
    if (scanner_.at(";") || scanner_.at(TokenKind::end))
      return;
    support::Diagnostic& error = scanner_.report_expected("`;`");
    if (scanner_.at("="))
      error.help("a definition is written `def name = t;`");
    else if (scanner_.at("def"))
      error.help("every definition and result ends with `;`");
    else if (scanner_.at("+") || scanner_.at("-") || scanner_.at("*") || scanner_.at("/"))
      error.help("L_rec has no operators: apply `add`, `sub`, `mul` or `div`");
    reject(error);
  }

  // term ::= abstraction | let | copy | erase | ifz | application
  TermId term() {
    const support::NestingGuard guard(depth_, scanner_.peek().span, diagnostics_);
    const Span start = scanner_.peek().span;
    if (scanner_.accept("\\"))
      return abstraction(start);
    if (scanner_.accept("let"))
      return scanner_.accept("<") ? let_tuple(start) : let(start);
    if (accept_word("copy"))
      return copy(start);
    if (accept_word("erase"))
      return erase(start);
    if (accept_word("ifz"))
      return ifz(start);
    return application(start);
  }

  // abstraction ::= "\" NAME {NAME} "." term
  TermId abstraction(Span start) {
    std::vector<VariableId> parameters{variable()};
    while (scanner_.at(TokenKind::name))
      parameters.push_back(variable());
    if (scanner_.at(":"))
      reject(scanner_.report_expected("`.`").help(
          "a parameter's type is inferred; only a `def` or a result has an annotation"));
    scanner_.expect(".");
    support::check_nesting(parameters.size(), start, diagnostics_);
    TermId body = term_under(parameters);
    for (const VariableId parameter : llvm::reverse(parameters))
      body = add(Lambda{parameter, body}, start);
    return body;
  }

  // let ::= "let" ["!"] NAME "=" term "in" term
  TermId let(Span start) {
    const bool is_strict = scanner_.accept("!");
    const VariableId name = variable();
    scanner_.expect("=");
    const TermId value = term();
    scanner_.expect_closing("in", start);
    const TermId body = term_under(name);
    if (!is_strict)
      return add(Let{name, value, body}, start);
    const TermId evaluation = add(Apply{add(Constant{Builtin::evaluate}, start), value}, start);
    return add(Apply{evaluation, add(Lambda{name, body}, start)}, start);
  }

  // let ::= "let" "<" NAME "," NAME {"," NAME} ">" "=" term "in" term
  TermId let_tuple(Span start) {
    std::vector<VariableId> names{variable()};
    scanner_.expect(",");
    names.push_back(variable());
    while (scanner_.accept(","))
      names.push_back(variable());
    scanner_.expect(">");
    scanner_.expect("=");
    support::check_nesting(names.size(), start, diagnostics_);
    const TermId subject = term();
    scanner_.expect_closing("in", start);

    // let <x, y, z> = t in u is let <x, rest> = t in let <y, z> = rest in u.
    TermId body = term_under(names);
    VariableId second = names.back();
    for (std::size_t index = names.size() - 2; index > 0; --index) {
      const VariableId rest = syntax_.tree.variables.add({"rest", {}, start});
      const TermId use = add(Use{rest}, start);
      syntax_.tree.terms[use].span = syntax_.tree.terms[subject].span;
      body = add(LetPair{names[index], second, use, body}, start);
      second = rest;
    }
    return add(LetPair{names.front(), second, subject, body}, start);
  }

  // copy ::= "copy" term "as" NAME "," NAME "in" term
  TermId copy(Span start) {
    const TermId subject = term();
    scanner_.expect_closing("as", start);
    const VariableId first = variable();
    scanner_.expect(",");
    const VariableId second = variable();
    scanner_.expect_closing("in", start);
    return add(Copy{first, second, subject, term_under({first, second})}, start);
  }

  // erase ::= "erase" term "in" term
  TermId erase(Span start) {
    const TermId subject = term();
    scanner_.expect_closing("in", start);
    return add(Erase{subject, term()}, start);
  }

  // ifz ::= "ifz" term "then" term "else" term
  TermId ifz(Span start) {
    const TermId test = term();
    scanner_.expect_closing("then", start);
    const TermId zero = term();
    scanner_.expect_closing("else", start);
    return add(Branch{test, zero, term()}, start);
  }

  // application ::= ("S" atom | "rec" atom atom atom atom | atom) {atom}
  TermId application(Span start) {
    TermId result;
    if (scanner_.accept("S")) {
      result = add(Successor{operand("`S` takes one operand", start)}, start);
    } else if (scanner_.accept("rec")) {
      std::array<TermId, 4> parts;
      for (TermId& part : parts)
        part = operand("`rec` takes four operands: `rec <t, 0> base step update`", start);
      result = add(Rec{parts[0], parts[1], parts[2], parts[3]}, start);
    } else {
      result = atom();
    }
    for (std::size_t count = 1; at_atom(); ++count) {
      support::check_nesting(count, scanner_.peek().span, diagnostics_);
      result = add(Apply{result, atom()}, start);
    }
    if (at_open_form())
      reject_open_form();
    return result;
  }

  TermId operand(const char* rule, Span form) {
    if (at_open_form())
      reject_open_form();
    if (!at_atom())
      reject(scanner_.report_expected("an operand").note(rule, form));
    return atom();
  }

  // atom ::= NAME | NUMBER | "⊥" | "put" STRING | "(" term ")" | tuple
  TermId atom() {
    if (!at_atom())
      scanner_.reject_expected("a term");
    const Span start = scanner_.peek().span;
    if (scanner_.accept("<"))
      return tuple(start);
    if (!scanner_.accept("("))
      return word();
    const TermId inner = term();
    if (scanner_.at(","))
      reject(scanner_.report_expected("`)`").help("a pair is written `<a, b>`"));
    scanner_.expect_closing(")", start);
    return inner;
  }

  TermId word() {
    const Token token = scanner_.take();
    if (token.kind == TokenKind::number)
      return add(Numeral{syntax_.tree.numerals.add(token.value())}, token.span);
    if (const Node* meaning = scope_.find(token.text)) {
      const auto* const constant = std::get_if<Constant>(meaning);
      const bool is_put = constant != nullptr && constant->builtin == Builtin::put;
      return add(is_put ? Constant{Builtin::put, format()} : *meaning, token.span);
    }
    report_unbound(scope_, token, defining_.text, diagnostics_);
    // What follows a word of PCF would only give more errors.
    if (token.is("fun") || token.is("fn") || token.is("lambda") || token.is("if") ||
        token.is("fix"))
      throw support::Rejected();
    has_unbound_name_ = true;
    return add(Constant{Builtin::make}, token.span);
  }

  FormatId format() {
    std::optional<Format> parsed = parse_format(scanner_.expect_string());
    if (!parsed)
      reject(
          diagnostics_.error(scanner_.last(), "this text has a stray `{`")
              .help("one `{N}`, `{Bool}` or `{Int}` stands for the number, and `{{` for a brace"));
    return syntax_.tree.formats.add(std::move(*parsed));
  }

  // tuple ::= "<" term "," term {"," term} ">"
  TermId tuple(Span start) {
    std::vector<TermId> components{term()};
    scanner_.expect_closing(",", start);
    components.push_back(term());
    while (scanner_.accept(","))
      components.push_back(term());
    scanner_.expect_closing(">", start);
    support::check_nesting(components.size(), start, diagnostics_);
    TermId result = components.back();
    for (std::size_t index = components.size() - 1; index-- > 0;)
      result = add(Pair{components[index], result}, start);
    return result;
  }

  AnnotationId annotation() { return scanner_.accept(":") ? type(Place::whole) : AnnotationId(); }

  /// `Unit` stands only for the whole of what a result would print.
  enum class Place : bool { whole, part };

  // type ::= product ["-o" type] | "Unit"
  AnnotationId type(Place place) {
    const support::NestingGuard guard(depth_, scanner_.peek().span, diagnostics_);
    const Span start = scanner_.peek().span;
    if (place == Place::whole && scanner_.accept("Unit"))
      return syntax_.annotations.add({.kind = TypeKind::unit, .span = start});
    const AnnotationId left = product();
    if (scanner_.at("->"))
      reject(scanner_.report_expected("`-o`").help("the linear arrow is `-o`, or `⊸`"));
    if (!scanner_.accept("-o"))
      return left;
    const AnnotationId right = type(place);
    return syntax_.annotations.add({TypeKind::arrow, left, right, "", scanner_.since(start)});
  }

  // product ::= simple_type ["*" product]
  AnnotationId product() {
    const Span start = scanner_.peek().span;
    const AnnotationId left = simple_type();
    if (!scanner_.accept("*"))
      return left;
    const support::NestingGuard guard(depth_, start, diagnostics_);
    const AnnotationId right = product();
    return syntax_.annotations.add({TypeKind::tensor, left, right, "", scanner_.since(start)});
  }

  // simple_type ::= "N" | "Bool" | "Int" | "'" NAME | "(" type ")"
  AnnotationId simple_type() {
    const Span start = scanner_.peek().span;
    if (scanner_.accept("(")) {
      const AnnotationId inner = type(Place::part);
      scanner_.expect_closing(")", start);
      return inner;
    }
    Annotation leaf;
    if (scanner_.accept("'"))
      leaf.unknown = scanner_.expect_name().text;
    else if (scanner_.accept("Bool"))
      leaf.kind = TypeKind::boolean;
    else if (scanner_.accept("Int"))
      leaf.kind = TypeKind::integer;
    else if (!scanner_.accept("N"))
      reject(scanner_.report_expected("a type").help(
          "the types are `N`, `Bool`, `Int`, `'a`, `A * B` and `A -o B`"));
    leaf.span = scanner_.since(start);
    return syntax_.annotations.add(std::move(leaf));
  }

  VariableId variable() {
    Token name = scanner_.expect_name();
    return syntax_.tree.variables.add({std::move(name.text), {}, name.span});
  }

  TermId term_under(llvm::ArrayRef<VariableId> variables) {
    const std::size_t outer_scope = scope_.size();
    for (const VariableId variable : variables)
      scope_.bind(syntax_.tree.variables[variable].name, Use{variable});
    const TermId body = term();
    scope_.shrink(outer_scope);
    return body;
  }

  /// The words of derived forms are not reserved: they are names where a file binds them.
  bool at_word(std::string_view word) { return scanner_.at(word) && scope_.find(word) == nullptr; }
  bool accept_word(std::string_view word) { return at_word(word) && scanner_.accept(word); }

  bool at_open_form() {
    return scanner_.at("\\") || scanner_.at("let") || scanner_.at("S") || scanner_.at("rec") ||
           at_word("copy") || at_word("erase") || at_word("ifz");
  }

  bool at_atom() {
    if (scanner_.at(TokenKind::name))
      return !at_open_form() && !at_word("as") && !at_word("then") && !at_word("else");
    return scanner_.at(TokenKind::number) || scanner_.at("(") || scanner_.at("<") ||
           scanner_.at("⊥");
  }

  [[noreturn]] void reject_open_form() {
    const Token& token = scanner_.peek();
    reject(diagnostics_
               .error(token.span, fmt::format("an argument that starts with {} needs brackets",
                                              support::quote(token.text)))
               .help(token.in_first_column ? "if this starts a new result, put `;` before it"
                                           : "put `(` and `)` around it"));
  }

  [[noreturn]] static void reject(const support::Diagnostic& /*reported*/) {
    throw support::Rejected();
  }

  /// The node's span runs from `start` to the last token taken.
  TermId add(Node node, Span start) {
    std::uint32_t height = 0;
    for (const TermId child : children(node))
      height = std::max(height, heights_[child] + 1);
    support::check_nesting(height / applications_per_level, start, diagnostics_);
    heights_.add(height);
    return syntax_.tree.terms.add({node, {}, scanner_.since(start)});
  }

  support::Scanner scanner_;
  support::Diagnostics& diagnostics_;
  const support::SourceFile& source_;
  Syntax syntax_;
  Scope scope_ = predefined_names();
  support::IdVector<TermId, std::uint32_t> heights_;
  std::size_t depth_ = 0;
  /// The name of the `def` that is being read.
  Token defining_;
  bool has_unbound_name_ = false;
};

} // namespace

Syntax parse(const support::SourceFile& source, support::Diagnostics& diagnostics) {
  return Parser(source, diagnostics).program();
}

} // namespace pcfc::lrec::reader
