// Terms, by precedence climbing.
#include "pcf/reader/parser.h"
#include "support/recovery.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

#include <algorithm>
#include <utility>

namespace pcfc::pcf {

TermId Parser::term() {
  const support::NestingGuard guard(depth_, tokens_.peek().span, diagnostics_);
  return operand(Precedence::open);
}

TermId Parser::enclosed_term() {
  const llvm::SaveAndRestore inside(context_, {.enclosed = true});
  return term();
}

/// A term whose operators are no looser than `loosest`.
TermId Parser::operand(Precedence loosest) {
  const Span start = tokens_.peek().span;
  if (!tokens_.accept("-"))
    return operators(arguments(atom(), start), start, loosest);
  // -a is 0 - a. It is looser than `^`, and tighter than `*`.
  const support::NestingGuard guard(depth_, start, diagnostics_);
  negation_ = negation_.value_or(start);
  const TermId zero = add(Number{program_.numerals.add(0)}, start);
  const TermId negated = operand(Precedence::power);
  return operators(add(Binary{Operator::subtract, zero, negated}, tokens_.since(start)), start,
                   loosest);
}

// term ::= term OPERATOR term
TermId Parser::operators(TermId left, Span start, Precedence loosest) {
  bool after_comparison = false;
  for (auto op = next_operator(); op && precedence_of(*op) >= loosest; op = next_operator()) {
    const Precedence precedence = precedence_of(*op);
    const Span symbol = tokens_.take().span;
    if (precedence == Precedence::comparison && after_comparison) {
      diagnostics_.error(symbol, "comparisons cannot be chained").help("write `a < b && b < c`");
      throw support::Abandoned();
    }
    after_comparison = precedence == Precedence::comparison;
    TermId right;
    if (*op == Operator::power) {
      const support::NestingGuard guard(depth_, symbol, diagnostics_);
      right = operand(precedence);
    } else {
      right = operand(tighter_than(precedence));
    }
    left = add(Binary{*op, left, right, tokens_.written(symbol) == "·"}, tokens_.since(start));
  }
  return left;
}

/// A `-` in the first column starts a term, once the program is known to have integers.
bool Parser::at_new_item() {
  return tokens_.at("-") && program_.has_integers && !context_.enclosed &&
         tokens_.peek().in_first_column;
}

std::optional<Operator> Parser::next_operator() {
  if (at_new_item())
    return std::nullopt;
  if (tokens_.at("="))
    return Operator::equal;
  if (tokens_.at("<>"))
    return Operator::unequal;
  return operator_spelt(tokens_.peek().text);
}

// term ::= term term
TermId Parser::arguments(TermId function, Span start) {
  while (at_argument()) {
    const TermId argument = atom();
    function = add(Apply{function, argument}, tokens_.since(start));
  }
  return function;
}

bool Parser::at_term(std::size_t ahead) {
  const Token& next = tokens_.peek(ahead);
  return next.kind == TokenKind::name || next.kind == TokenKind::number || next.is("(") ||
         next.is("let") || next.is("if") || next.is("ifz") || next.is("rec") || next.is("fix") ||
         next.is("fixfun") || next.is("⊥") || is_lambda(ahead);
}

bool Parser::at_argument() {
  return at_term() && !at_let() && (context_.enclosed || !tokens_.peek().in_first_column) &&
         !at_next_clause() && !at_next_val();
}

/// An open form counts as an atom: it reaches so far right that nothing is left to follow it.
TermId Parser::atom() {
  if (at_let()) {
    const std::size_t outer_scope = scope_.size();
    const TermId let = let_body(binding(/*enclosed=*/true));
    scope_.shrink(outer_scope);
    return let;
  }
  if (tokens_.at(TokenKind::name))
    return name();
  if (tokens_.at(TokenKind::number))
    return number();
  if (tokens_.accept("⊥"))
    return add(Constant{Primitive::bottom}, tokens_.last());
  if (tokens_.at("("))
    return bracketed();
  if (is_lambda(0))
    return function();
  if (tokens_.at("if") || tokens_.at("ifz"))
    return conditional();
  if (tokens_.at("fix") || tokens_.at("fixfun"))
    return fixpoint();
  if (tokens_.at("rec"))
    return tokens_.peek(1).kind == TokenKind::name && (is_binder_end(2) || has_is(1)) ? fixpoint()
                                                                                      : recursor();
  tokens_.reject_expected("a term");
}

// NAME | "print" STRING
TermId Parser::name() {
  const Token name = tokens_.take();
  if (!is_defined(name.text)) {
    if (name.is("s") && tokens_.text().substr(name.span.end).starts_with('('))
      program_.applies_s = takes_spelling(Spellings::symbols);
    if (!word_from_elsewhere_ && missing_construct(name.text))
      word_from_elsewhere_ = name;
  }
  if (llvm::StringRef(name.text).rtrim('\'') != "print" || is_defined(name.text) ||
      !tokens_.at(TokenKind::string))
    return add(Unresolved{intern(name.text)}, name.span);
  const NameId text = intern(tokens_.expect_string());
  const NameId spelling = is_defined("print") ? intern(name.text) : NameId();
  return add(Constant{Primitive::print, text, spelling}, tokens_.since(name.span));
}

TermId Parser::number() {
  const Token digits = tokens_.take();
  const Token& next = tokens_.peek();
  const bool touches = next.span.begin == digits.span.end;
  if (touches && next.is(".") && tokens_.peek(1).kind == TokenKind::number)
    abandon_as_missing("float", join(digits.span, tokens_.peek(1).span));
  if (touches && next.kind == TokenKind::name && !next.is("and")) {
    diagnostics_.error(join(digits.span, next.span), "a number must be all decimal digits")
        .help("for a product write `2 * x`, and for a power of ten `10 ^ 9`");
    throw support::Abandoned();
  }
  return add(Number{program_.numerals.add(digits.value())}, digits.span);
}

// "(" term {"," term} [":" type] ")"
TermId Parser::bracketed() {
  const Span start = open_bracket();
  std::vector<TermId> components{enclosed_term()};
  while (tokens_.accept(",")) {
    support::check_nesting(components.size(), tokens_.last(), diagnostics_);
    components.push_back(enclosed_term());
  }
  const AnnotationId annotation = tokens_.accept(":") ? type() : AnnotationId();
  tokens_.expect_closing(")", start);

  TermId tuple = components.back();
  for (const TermId component : llvm::drop_begin(llvm::reverse(components)))
    tuple = add(Pair{component, tuple}, tokens_.since(start));
  return annotation.valid() ? add(Annotated{tuple, annotation}, tokens_.since(start)) : tuple;
}

// binding { binding } "in" term ["end"]
TermId Parser::let_body(BindingId binding) {
  const Span start = program_.bindings[binding].keywords;
  if (at_next_val()) {
    const support::NestingGuard guard(depth_, start, diagnostics_);
    const TermId rest = let_body(this->binding(/*enclosed=*/true));
    return add(Let{binding, rest}, tokens_.since(start));
  }
  if (!tokens_.at("in") && !tokens_.at(TokenKind::unclosed_comment) &&
      tokens_.text().substr(0, start.begin).ends_with('\n'))
    swallowed_item_ = start;
  tokens_.expect_closing("in", start);
  const TermId body = term();
  tokens_.accept("end");
  return add(Let{binding, body}, tokens_.since(start));
}

// "fun" param {param} [":" type] "->" term | "fun" NAME param {param} [":" type] "is" term
TermId Parser::function() {
  const bool is_recursive = has_is(2);
  const Span start = tokens_.take().span;
  const std::size_t outer_scope = scope_.size();
  const TermId fix = is_recursive ? add(Constant{Primitive::fix}, start) : TermId();
  const Patterns parameters = is_recursive ? parameters_before_is() : binder_parameters();
  // Before `is`, an annotation is the type of the result.
  const AnnotationId result = is_recursive && tokens_.accept(":") ? type() : AnnotationId();
  if (is_recursive)
    tokens_.expect("is");
  TermId body = term();
  if (result.valid())
    body = add(Annotated{body, result}, program_.terms[body].span);
  scope_.shrink(outer_scope);

  const TermId function = abstract(parameters, body);
  program_.terms[function].span = tokens_.since(start);
  return is_recursive ? add(Apply{fix, function}, tokens_.since(start)) : function;
}

// "fix" param {param} [":" type] ("->" | "is") term | "fix" NAME term | "fix"
TermId Parser::fixpoint() {
  const bool is_spelt_with_is = has_is(1);
  const bool has_arrow = !is_spelt_with_is && (!tokens_.at("fix") || fix_binds());
  const Span keyword = tokens_.take().span;
  const TermId fix = add(Constant{Primitive::fix}, keyword);

  const std::size_t outer_scope = scope_.size();
  Patterns parameters;
  if (has_arrow) {
    parameters = binder_parameters();
  } else if (is_spelt_with_is) {
    parameters = parameters_before_is();
    if (tokens_.accept(":"))
      parameters.back() = annotate(parameters.back(), type());
    tokens_.expect("is");
  } else if (at_undefined_name_and_term()) {
    parameters = {single_pattern()};
    bring_into_scope(parameters);
  } else {
    return fix;
  }
  const TermId functional = abstract(parameters, term());
  scope_.shrink(outer_scope);
  return add(Apply{fix, functional}, tokens_.since(keyword));
}

/// After `fix`, such a name can only be a binder.
bool Parser::at_undefined_name_and_term() {
  return tokens_.at(TokenKind::name) && !is_defined(tokens_.peek().text) &&
         !llvm::is_contained(primitive_names, tokens_.peek().text) && at_term(1) &&
         (context_.enclosed || !tokens_.peek(1).in_first_column) &&
         takes_spelling(Spellings::words);
}

/// Whether the keyword at hand is followed by a name, perhaps more parameters, and then `is`.
bool Parser::has_is(std::size_t least_parameters) {
  const bool may_be_group = least_parameters == 1 && is_typed_group(1);
  if (tokens_.peek(1).kind != TokenKind::name && !may_be_group)
    return false;
  std::size_t ahead = 1;
  std::size_t parameters = 0;
  for (; parameters < least_parameters || !tokens_.peek(ahead).is("is"); ++parameters) {
    const std::size_t after = skip_parameter(ahead);
    if (after == ahead)
      break;
    ahead = after;
  }
  // `fix f is x` applies the operator where `f` and `is` are defined.
  const bool is_application =
      least_parameters == 1 && is_defined("is") && is_defined(tokens_.peek(1).text);
  return parameters >= least_parameters && tokens_.peek(skip_annotation(ahead)).is("is") &&
         !is_binder_end(skip_parameters(ahead)) && !is_application &&
         takes_spelling(Spellings::words);
}

/// It leaves them in scope.
Parser::Patterns Parser::parameters_before_is() {
  Patterns parameters;
  do
    parameter(parameters);
  while (!tokens_.at("is") && !tokens_.at(":"));
  bring_into_scope(parameters);
  return parameters;
}

bool Parser::fix_binds() {
  if (is_typed_group(1))
    return true;
  if (tokens_.peek(1).kind == TokenKind::name) {
    const bool next_item = !context_.enclosed && tokens_.peek(2).in_first_column;
    if (tokens_.peek(2).is(":") || (is_lambda(2) && !next_item))
      return true;
  }
  const std::size_t after = skip_parameters(1);
  return after > 1 && is_binder_end(after);
}

// ("if" | "ifz") term "then" term "else" term | "ifz" term branches
TermId Parser::conditional() {
  const bool on_number = tokens_.at("ifz");
  const std::string_view keyword = on_number ? "ifz" : "if";
  const Span start = tokens_.take().span;
  const TermId test = enclosed_term();
  if (on_number && tokens_.at("{"))
    return branches(test, start, /*recursive=*/false);
  tokens_.expect_closing("then", start);
  const TermId consequent = enclosed_term();
  if (!tokens_.accept("else")) {
    support::Diagnostic& error = tokens_.report_expected("`else`");
    // The branch may have swallowed the items below it, so the keyword is the surer place.
    error
        .note(std::exchange(error.message, fmt::format("this `{}` has no `else`", keyword)),
              std::exchange(error.span, start))
        .help("a conditional is a term, so add `else` and its value for the other case");
    throw support::Abandoned();
  }
  const TermId alternative = term();
  return add(If{on_number, test, consequent, alternative}, tokens_.since(start));
}

// "rec" term branches
TermId Parser::recursor() {
  const Span start = tokens_.take().span;
  const TermId count = enclosed_term();
  if (!tokens_.at("{")) {
    tokens_.report_expected("`{`").help(
        "write `rec n { z => … | s x with y => … }` for the recursor, "
        "or `let rec f x = …` for a recursive function");
    throw support::Abandoned();
  }
  return branches(count, start, /*recursive=*/true);
}

// branches ::= "{" ["|"] "z" "=>" term "|" "s" param ["with" NAME] "=>" term "}"
TermId Parser::branches(TermId count, Span start, bool recursive) {
  const Span brace = tokens_.take().span;
  program_.has_braces = true;
  tokens_.accept("|");
  if (!tokens_.at(TokenKind::name) && !tokens_.at("0"))
    tokens_.reject_expected("the branch for zero, `z => …`");
  tokens_.take();
  expect_arrow("=>");
  const TermId zero = enclosed_term();
  if (!tokens_.accept("|") || !tokens_.at(TokenKind::name))
    tokens_.reject_expected("the branch for a successor, `| s x => …`");
  tokens_.take();
  const PatternId predecessor = single_pattern();
  const std::size_t outer_scope = scope_.size();
  bring_into_scope(predecessor);
  BinderId result;
  if (recursive) {
    tokens_.expect_closing("with", start);
    result = binder();
    scope_.bind(program_.binders[result].name, result);
  } else if (tokens_.at("with")) {
    diagnostics_.error(tokens_.peek().span, "`ifz` has no recursive result to name")
        .help("write `rec` for `ifz` to get the recursor");
    throw support::Abandoned();
  }
  expect_arrow("=>");
  const TermId positive = enclosed_term();
  scope_.shrink(outer_scope);
  tokens_.expect_closing("}", brace);
  return add(Recursor{count, zero, predecessor, result, positive}, tokens_.since(start));
}

TermId Parser::abstract(const Patterns& parameters, TermId body) {
  for (const PatternId parameter : llvm::reverse(parameters))
    body = add(Function{parameter, body}, tokens_.since(program_.patterns[parameter].span));
  return body;
}

/// Chains are parsed by loops, so it is the height of the tree that shows their nesting.
TermId Parser::add(Node node, Span span) {
  const TermId id = program_.add(node, span);
  std::uint32_t height = 0;
  for (const TermId child : program_.children(id))
    height = std::max(height, heights_[child] + 1);
  support::check_nesting(height, tokens_.last(), diagnostics_);
  heights_.add(height);
  return id;
}

} // namespace pcfc::pcf
