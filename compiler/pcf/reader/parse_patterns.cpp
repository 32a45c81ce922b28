// Parameters, types, and the lookahead that tells a binder from a term.
#include "pcf/reader/parser.h"
#include "support/recovery.h"
#include "support/spelling.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace pcfc::pcf {
namespace {

std::optional<TypeKind> predefined_type(std::string_view name) {
  if (name == "nat" || name == "Nat" || name == "N" || name == "ℕ")
    return TypeKind::nat;
  if (name == "bool" || name == "Bool")
    return TypeKind::boolean;
  return std::nullopt;
}

bool names_integers(std::string_view name) {
  return name == "int" || name == "Int";
}

/// These are common as the names of variables too.
bool is_contextual_type(std::string_view name) {
  return names_integers(name) || name == "num" || name == "ι";
}

} // namespace

// param {param} [":" type] "->", where the arrow may be left out before `fun`, or after `(x : T)`.
// It leaves the parameters in scope.
Parser::Patterns Parser::binder_parameters() {
  Patterns parameters;
  const bool typed = is_typed_group(0);
  parameter(parameters);
  const bool has_arrow = !typed || is_binder_end(skip_parameters(0));
  while (has_arrow && (tokens_.at(TokenKind::name) || tokens_.at("(")))
    parameter(parameters);
  bring_into_scope(parameters);
  if (!has_arrow)
    return parameters;
  if (tokens_.accept(":"))
    parameters.back() = annotate(parameters.back(), type(Arrows::may_end_type));
  if (tokens_.at("in"))
    abandon_as_missing("fix-in", tokens_.peek().span);
  if (!is_lambda(0))
    expect_arrow("->");
  return parameters;
}

// param ::= "(" NAME NAME {NAME} ":" type ")" | pattern
void Parser::parameter(Patterns& parameters) {
  support::check_nesting(parameters.size(), tokens_.peek().span, diagnostics_);
  if (!is_typed_group(0) || tokens_.peek(2).is(":")) {
    parameters.push_back(single_pattern());
    return;
  }
  const Span bracket = tokens_.take().span;
  Patterns names;
  while (!tokens_.accept(":"))
    names.push_back(program_.add_pattern(binder()));
  const AnnotationId shared = type();
  tokens_.expect_closing(")", bracket);
  for (const PatternId name : names)
    parameters.push_back(annotate(name, shared));
}

// pattern ::= NAME | "_" | "(" tuple ")"
PatternId Parser::single_pattern() {
  if (!tokens_.at("("))
    return program_.add_pattern(binder());
  const Span bracket = open_bracket();
  const PatternId pattern = tuple_pattern();
  tokens_.expect_closing(")", bracket);
  program_.patterns[pattern].span = tokens_.since(bracket);
  return pattern;
}

// tuple ::= pattern [":" type] ["," tuple]
PatternId Parser::tuple_pattern() {
  const Span start = tokens_.peek().span;
  const support::NestingGuard guard(depth_, start, diagnostics_);
  PatternId first = single_pattern();
  if (tokens_.accept(":"))
    first = annotate(first, type());
  if (!tokens_.accept(","))
    return first;
  const PatternId second = tuple_pattern();
  return program_.patterns.add({PairPattern{first, second}, tokens_.since(start)});
}

/// The tuple without brackets that starts with `first`, or else `first`.
PatternId Parser::bare_tuple(PatternId first) {
  if (!tokens_.accept(","))
    return first;
  const Span start = program_.patterns[first].span;
  const support::NestingGuard guard(depth_, start, diagnostics_);
  const PatternId second = bare_tuple(single_pattern());
  return program_.patterns.add({PairPattern{first, second}, tokens_.since(start)});
}

PatternId Parser::annotate(PatternId pattern, AnnotationId type) {
  return program_.patterns.add(
      {AnnotatedPattern{pattern, type}, tokens_.since(program_.patterns[pattern].span)});
}

BinderId Parser::binder() {
  if (!tokens_.at(TokenKind::name)) {
    support::Diagnostic& error = tokens_.report_expected("a name");
    if (tokens_.at(TokenKind::number))
      error.help("a parameter cannot be a number: test it with `ifz n then … else …`");
    throw support::Abandoned();
  }
  Token name = tokens_.take();
  return program_.binders.add({std::move(name.text), name.span});
}

// type ::= product ["->" type]
AnnotationId Parser::type(Arrows arrows) {
  const Span start = tokens_.peek().span;
  const support::NestingGuard guard(depth_, start, diagnostics_);
  const AnnotationId domain = product_type();
  if (!tokens_.at("->") || (arrows == Arrows::may_end_type && !is_type_name(1)))
    return domain;
  tokens_.take();
  const AnnotationId range = type(arrows);
  return program_.annotations.add({TypeKind::arrow, domain, range, {}, tokens_.since(start)});
}

// product ::= atomic ["*" product]
AnnotationId Parser::product_type() {
  const Span start = tokens_.peek().span;
  const AnnotationId first = atomic_type();
  refuse_sum_or_variant();
  if (!tokens_.accept("*"))
    return first;
  const support::NestingGuard guard(depth_, start, diagnostics_);
  const AnnotationId second = product_type();
  return program_.annotations.add({TypeKind::product, first, second, {}, tokens_.since(start)});
}

// atomic ::= NAME | "'" NAME | "(" type ")"
AnnotationId Parser::atomic_type() {
  const Span start = tokens_.peek().span;
  refuse_sum_or_variant();
  if (tokens_.at("(")) {
    open_bracket();
    const AnnotationId inner = type();
    tokens_.expect_closing(")", start);
    return inner;
  }
  const bool is_unknown = tokens_.accept("'");
  if (!tokens_.at(TokenKind::name))
    tokens_.reject_expected("a type");
  if (!is_unknown)
    return named_type();
  const NameId name = intern(tokens_.take().text);
  return program_.annotations.add({TypeKind::unknown, {}, {}, name, tokens_.since(start)});
}

AnnotationId Parser::named_type() {
  const Token name = tokens_.take();
  if (const auto alias = aliases_.find(name.text); alias != aliases_.end())
    return alias->second;
  if (const auto kind =
          is_contextual_type(name.text) ? TypeKind::nat : predefined_type(name.text)) {
    std::optional<Span>& first = names_integers(name.text) ? integers_named_ : naturals_named_;
    if (kind == TypeKind::nat && !first)
      first = name.span;
    program_.has_integers |= names_integers(name.text);
    return program_.annotations.add({.kind = *kind, .span = name.span});
  }
  // The name may be a constructor, as in `B of nat` and `B nat | C`.
  if (tokens_.at("of") || tokens_.peek(skip_parameters(0)).is("|"))
    abandon_as_missing("datatype", name.span);
  if (missing_construct(name.text))
    abandon_as_missing(name.text, name.span);
  refuse_sum_or_variant();

  support::NearestName nearest(name.text);
  nearest.consider("nat");
  nearest.consider("int");
  nearest.consider("bool");
  for (const auto& alias : aliases_)
    nearest.consider(alias.first());
  diagnostics_.error(name.span, fmt::format("there is no type {}", support::quote(name.text)))
      .suggest(
          nearest,
          "the types are `nat` or `int`, `bool`, `A * B` and `A -> B`, and `'a` stands for any");
  throw support::Abandoned();
}

NameId Parser::intern(std::string_view name) {
  const auto [entry, is_new] = names_.try_emplace(name);
  if (is_new)
    entry->second = program_.names.add(std::string(name));
  return entry->second;
}

void Parser::bring_into_scope(llvm::ArrayRef<PatternId> patterns) {
  for (const PatternId pattern : patterns)
    for (const BinderId id : program_.binders_of(pattern))
      scope_.bind(program_.binders[id].name, id);
}

bool Parser::is_defined(std::string_view name) const {
  return scope_.find(name) != nullptr;
}

/// Whether a spelling of this set is allowed. To be asked last, since a yes counts as a use.
bool Parser::takes_spelling(Spellings set) {
  if (set > options_.spellings)
    return false;
  spellings_used_ = std::max(spellings_used_, set);
  return true;
}

bool Parser::is_arrow(std::size_t ahead) {
  const Token& token = tokens_.peek(ahead);
  return token.is("->") || token.is("=>") || token.is(".");
}

bool Parser::is_lambda(std::size_t ahead) {
  const Token& token = tokens_.peek(ahead);
  return token.is("fun") || token.is("fn") || token.is("lambda") || token.is("\\");
}

// "(" NAME {NAME} ":"
bool Parser::is_typed_group(std::size_t ahead) {
  if (!tokens_.peek(ahead).is("("))
    return false;
  std::size_t after = ahead + 1;
  while (tokens_.peek(after).kind == TokenKind::name)
    ++after;
  return after > ahead + 1 && tokens_.peek(after).is(":");
}

// {"("} (a type's NAME | "'")
bool Parser::is_type_name(std::size_t ahead) {
  while (tokens_.peek(ahead).is("("))
    ++ahead;
  const Token& token = tokens_.peek(ahead);
  return token.is("'") || predefined_type(token.text) || aliases_.contains(token.text) ||
         (is_contextual_type(token.text) && !is_defined(token.text) &&
          takes_spelling(token.is("ι") ? Spellings::symbols : Spellings::words));
}

// [":" type] arrow
bool Parser::is_binder_end(std::size_t ahead) {
  return is_arrow(skip_annotation(ahead));
}

/// The token after `: type`, or else `ahead`.
std::size_t Parser::skip_annotation(std::size_t ahead) {
  if (!tokens_.peek(ahead).is(":"))
    return ahead;
  do {
    ++ahead;
    if (tokens_.peek(ahead).is("'"))
      ++ahead;
    ahead = tokens_.peek(ahead).is("(") ? skip_group(ahead) : ahead + 1;
  } while (tokens_.peek(ahead).is("*") ||
           (tokens_.peek(ahead).is("->") && is_type_name(ahead + 1)));
  return ahead;
}

/// The token after one parameter, or else `ahead`.
std::size_t Parser::skip_parameter(std::size_t ahead) {
  return tokens_.peek(ahead).kind == TokenKind::name ? ahead + 1 : skip_group(ahead);
}

/// The first token from `ahead` on that cannot belong to a list of parameters.
std::size_t Parser::skip_parameters(std::size_t ahead) {
  while (true) {
    const std::size_t after = skip_parameter(ahead);
    if (after == ahead)
      return ahead;
    ahead = after;
  }
}

/// The token after brackets that hold only what patterns and types may hold, or else `ahead`.
std::size_t Parser::skip_group(std::size_t ahead) {
  if (!tokens_.peek(ahead).is("("))
    return ahead;
  std::size_t after = ahead + 1;
  for (std::size_t open = 1; open != 0; ++after) {
    const Token& token = tokens_.peek(after);
    if (token.is("("))
      support::check_nesting(++open, token.span, diagnostics_);
    else if (token.is(")"))
      --open;
    else if (token.kind != TokenKind::name && !token.is(",") && !token.is(":") && !token.is("'") &&
             !token.is("*") && !token.is("->"))
      return ahead;
  }
  return after;
}

} // namespace pcfc::pcf
