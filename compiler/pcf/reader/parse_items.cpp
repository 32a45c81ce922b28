// Top-level items and bindings.
#include "pcf/reader/parser.h"
#include "support/recovery.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

#include <functional>
#include <utility>

namespace pcfc::pcf {
namespace {

support::Lexicon lexicon(const ParseOptions& options) {
  return {
      .symbols = {"(",  ")",  "{", "}",  ",",  ";",  ":",  "'",  "|",  "\\", ".",
                  "->", "=>", "=", "||", "&&", "==", "!=", "<>", "<",  "<=", ">",
                  ">=", "+",  "-", "*",  "/",  "%",  "^",  "::", ":=", "/=", "**"},
      .keywords = {"let", "rec", "in", "end", "fun", "fn", "lambda", "fix", "fixfun", "if", "ifz",
                   "then", "else", "with", "type"},
      .line_comments = {"#", "//"},
      .block_comments = {{"(*", "*)", true}, {"{-", "-}", true}, {"/*", "*/", false}},
      .has_strings = true,
      .has_angle_tuples = options.spellings >= Spellings::symbols,
      .has_bottom = true,
      .unclosed_comment_ends_with_line = options.isolates_items,
  };
}

} // namespace

Parsed parse(const support::SourceFile& source, support::Diagnostics& diagnostics,
             ParseOptions options) {
  return Parser(source, diagnostics, options).program();
}

Parser::Parser(const support::SourceFile& source, support::Diagnostics& diagnostics,
               ParseOptions options)
    : tokens_(source, diagnostics, lexicon(options), std::bind_front(&Parser::advise, this)),
      diagnostics_(diagnostics), options_(options) {
  program_.has_integers = options.integers;
}

Parsed Parser::program() {
  try {
    do {
      if (tokens_.in_given_result())
        given_result();
      else
        items();
    } while (tokens_.next_part());
    check_kind_of_numbers();
  } catch (const support::Rejected&) {
    unfinished_ = false;
    program_.unread.push_back({program_.items.empty() ? 0 : program_.items.back().span.end,
                               static_cast<std::uint32_t>(tokens_.text().size())});
  }
  return {std::move(program_), unfinished_,
          std::max(spellings_used_,
                   tokens_.met_angle_tuple() ? Spellings::symbols : Spellings::standard)};
}

// program ::= { item | ";" }
void Parser::items() {
  while (!tokens_.at(TokenKind::end)) {
    if (tokens_.accept(";"))
      continue;
    const Span start = tokens_.peek().span;
    const std::size_t first_binder = program_.binders.size();
    const std::size_t outer_scope = scope_.size();
    word_from_elsewhere_.reset();
    item_start_ = start;
    try {
      item_unless_replaced();
    } catch (const support::Abandoned&) {
      support::reject_if_flooded(diagnostics_);
      recover(start, first_binder, outer_scope);
    }
    if (options_.isolates_items)
      keep_kind_of_numbers();
  }
}

void Parser::given_result() {
  const Span start = tokens_.peek().span;
  const std::size_t outer_scope = scope_.size();
  word_from_elsewhere_.reset();
  try {
    const TermId result = enclosed_term();
    const Span span = tokens_.since(start);
    tokens_.end_given_result();
    program_.items.push_back({Result{result}, span});
  } catch (const support::Abandoned&) {
    support::reject_if_flooded(diagnostics_);
    scope_.shrink(outer_scope);
  }
}

/// A result that is replaced is parsed to find its end. It then leaves the tables again, so that no
/// later stage sees its terms or names.
void Parser::item_unless_replaced() {
  const std::size_t terms = program_.terms.size();
  const std::size_t patterns = program_.patterns.size();
  const std::size_t binders = program_.binders.size();
  const std::size_t bindings = program_.bindings.size();
  item();
  if (tokens_.keeps_results() || program_.items.empty() ||
      !std::holds_alternative<Result>(program_.items.back().node))
    return;
  program_.items.pop_back();
  program_.terms.resize(terms);
  heights_.resize(terms);
  program_.patterns.resize(patterns);
  program_.binders.resize(binders);
  program_.bindings.resize(bindings);
}

void Parser::check_kind_of_numbers() {
  if (program_.has_integers && naturals_named_) {
    diagnostics_.error(*naturals_named_, "a program on integers cannot also have naturals")
        .note(integers_named_ ? "this type makes every number an integer"
                              : "--integers makes every number an integer",
              integers_named_)
        .help("write `int` throughout");
  } else if (!program_.has_integers && negation_) {
    diagnostics_.error(*negation_, "this program has no negative numbers")
        .help("its numbers are naturals: give --integers, or name the type `int`");
  }
}

/// Reports what the last item has said of the numbers, and forgets it.
void Parser::keep_kind_of_numbers() {
  program_.has_integers = options_.integers;
  if (const std::optional<Span> other =
          options_.integers ? naturals_named_ : (integers_named_ ? integers_named_ : negation_))
    diagnostics_.error(*other, options_.integers ? "the numbers here are integers, of type `int`"
                                                 : "the numbers here are naturals, of type `nat`");
  naturals_named_ = integers_named_ = negation_ = std::nullopt;
}

// item ::= binding | term | NAME ("=" | ":=") term | "type" NAME "=" type
void Parser::item() {
  const Span start = tokens_.peek().span;
  if (at_let()) {
    let_item();
  } else if (tokens_.at("type")) {
    type_alias();
  } else if (tokens_.at(TokenKind::name) && (tokens_.peek(1).is("=") || tokens_.peek(1).is(":="))) {
    bare_definition();
  } else if (tokens_.at("import") && !is_defined("import")) {
    abandon_as_missing(tokens_.peek().text, start);
  } else {
    const TermId result = term();
    end_item();
    program_.items.push_back({Result{result}, tokens_.since(start)});
  }
}

// Only the token after the binding tells a definition from the start of a term.
void Parser::let_item() {
  const Span start = tokens_.peek().span;
  const std::size_t outer_scope = scope_.size();
  const BindingId defined = binding(/*enclosed=*/false);
  Item item{defined, {}};
  if (tokens_.at("in") || at_next_val()) {
    const TermId let = let_body(defined);
    scope_.shrink(outer_scope);
    item.node = Result{operators(arguments(let, start), start, Precedence::open)};
  }
  end_item();
  item.span = tokens_.since(start);
  program_.items.push_back(item);
}

// "type" NAME "=" type
void Parser::type_alias() {
  tokens_.take();
  if (tokens_.at("'") || tokens_.at("("))
    abandon_as_missing("type-parameter", tokens_.peek().span);
  if (!tokens_.at(TokenKind::name))
    tokens_.reject_expected("a name for the type");
  const Token name = tokens_.take();
  try {
    tokens_.expect("=");
    const AnnotationId meaning = type();
    AnnotationId& named = aliases_[name.text];
    // Messages must not give two types one name.
    if (named.valid())
      program_.annotations[named].alias = {};
    named = program_.annotations.add(Annotation(program_.annotations[meaning]));
    program_.annotations[named].alias = intern(name.text);
  } catch (const support::Abandoned&) {
    aliases_[name.text] = program_.annotations.add({.kind = TypeKind::unknown});
    throw;
  }
  end_item();
}

// NAME "=" term
void Parser::bare_definition() {
  const Span start = tokens_.peek().span;
  const Clause defined = clause();
  end_item();
  program_.items.push_back({program_.add_binding({false, {defined}, start}), tokens_.since(start)});
}

void Parser::end_item() {
  // Elsewhere it may hide the rest of this item, whose type would then be wrong.
  if (options_.isolates_items
          ? starts_outer_line()
          : tokens_.at(TokenKind::unclosed_comment) && tokens_.peek().in_first_column)
    return;
  if (!tokens_.at(TokenKind::end) && !tokens_.at(";") && !tokens_.at("type") && !at_term() &&
      !at_new_item())
    tokens_.reject_expected("an operator, an argument or the next item");
}

bool Parser::at_let() {
  return tokens_.at("let") || (tokens_.at("letrec") && !is_defined("letrec") &&
                               skip_parameters(1) > 1 && takes_spelling(Spellings::words));
}

/// Whether `val` starts one of SML's declarations, which has one pattern.
bool Parser::at_val() {
  if (!tokens_.at("val") || is_defined("val"))
    return false;
  const std::size_t after = skip_parameter(1);
  const Token& next = tokens_.peek(after);
  return (tokens_.peek(1).is("rec") || (after > 1 && (next.is("=") || next.is(":")))) &&
         takes_spelling(Spellings::all);
}

bool Parser::at_next_val() {
  return spellings_used_ == Spellings::all && at_val();
}

// binding ::= LET clause | (LET "rec" | "letrec") clause { "and" clause }
// LET ::= "let" | "let" "val" | "val", the last only after another binding
// It leaves its names in scope.
BindingId Parser::binding(bool enclosed) {
  const Span start = tokens_.peek().span;
  const Token keyword = tokens_.take();
  if (keyword.is("let") && at_val())
    tokens_.take();
  Binding binding{.recursive = keyword.is("letrec") || tokens_.accept("rec")};
  binding.keywords = tokens_.since(start);
  const llvm::SaveAndRestore inside(context_, {enclosed, binding.recursive});
  if (binding.recursive) {
    add_recursive_clause(binding, clause());
    while (at_next_clause()) {
      // The clauses become one nested tuple.
      support::check_nesting(binding.clauses.size(), tokens_.take().span, diagnostics_);
      add_recursive_clause(binding, clause());
    }
  } else {
    binding.clauses.push_back(clause());
  }
  return program_.add_binding(std::move(binding));
}

// clause ::= (param { param } | pattern { "," pattern }) [":" type] ("=" | ":=" | "is") term
Clause Parser::clause() {
  // `is` is a parameter like any other if the parameters lead up to `=` or `:`.
  const Token& after = tokens_.peek(skip_parameters(0));
  const bool may_end_at_is = !after.is("=") && !after.is(":=") && !after.is(":");
  Patterns parameters;
  parameter(parameters);
  if (parameters.size() == 1)
    parameters.front() = bare_tuple(parameters.front());
  while ((tokens_.at(TokenKind::name) || tokens_.at("(")) && !(may_end_at_is && tokens_.at("is")))
    parameter(parameters);
  const std::size_t outer_scope = scope_.size();
  bring_into_scope(llvm::ArrayRef(parameters).drop_front(context_.in_rec_clause ? 0 : 1));
  const AnnotationId result_type = tokens_.accept(":") ? type() : AnnotationId();
  if (!tokens_.accept("=") && !tokens_.accept(":=") && !tokens_.accept("is"))
    tokens_.reject_expected(result_type.valid() ? "`=`" : "a parameter or `=`");
  TermId value = term();
  if (result_type.valid())
    value = add(Annotated{value, result_type}, program_.terms[value].span);

  PatternId head = parameters.front();
  scope_.shrink(outer_scope);
  bring_into_scope(head);
  parameters.erase(parameters.begin());
  value = abstract(parameters, value);
  while (const auto* annotated = std::get_if<AnnotatedPattern>(&program_.patterns[head].node)) {
    value = add(Annotated{value, annotated->type}, program_.terms[value].span);
    head = annotated->pattern;
  }
  return {head, value};
}

/// `let rec (a, b) = t` is `let rec p = t and a = fst p and b = snd p`.
void Parser::add_recursive_clause(Binding& binding, Clause clause) {
  const Pattern pattern = program_.patterns[clause.pattern];
  if (const auto* annotated = std::get_if<AnnotatedPattern>(&pattern.node)) {
    const TermId value = add(Annotated{clause.value, annotated->type}, pattern.span);
    add_recursive_clause(binding, {annotated->pattern, value, clause.is_projection});
  } else if (const auto* pair = std::get_if<PairPattern>(&pattern.node)) {
    const BinderId whole =
        program_.binders.add({fmt::format("tuple'{}", clause.pattern.index), pattern.span});
    binding.clauses.push_back({program_.add_pattern(whole), clause.value, clause.is_projection});
    const auto project = [&](Primitive projection) {
      const TermId function = add(Constant{projection}, pattern.span);
      return add(Apply{function, add(Variable{whole}, pattern.span)}, pattern.span);
    };
    add_recursive_clause(binding, {pair->first, project(Primitive::fst), /*is_projection=*/true});
    add_recursive_clause(binding, {pair->second, project(Primitive::snd), /*is_projection=*/true});
  } else {
    binding.clauses.push_back(clause);
  }
}

/// `and` joins clauses directly in a `let rec`, when parameters and `=` or `:` follow.
bool Parser::at_next_clause() {
  if (!context_.in_rec_clause || !tokens_.at("and") ||
      tokens_.peek().span.begin < no_clause_before_)
    return false;
  const std::size_t after = skip_parameters(1);
  if (after > 1 && (tokens_.peek(after).is("=") || tokens_.peek(after).is(":")))
    return true;
  no_clause_before_ = tokens_.peek(after).span.begin;
  return false;
}

void Parser::expect_arrow(std::string_view usual) {
  if (!is_arrow(0))
    tokens_.reject_expected(support::quote(usual));
  tokens_.take();
}

} // namespace pcfc::pcf
