// Patterns, types, definitions and results, in a dialect.
#include "dialect/constructs.h"
#include "dialect/writer.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::dialect {
namespace {

using namespace fmt::literals;
using pcf::TypeKind;

/// As a tree, a type may be exponentially larger than its program.
constexpr std::size_t longest_type = 100'000;

} // namespace

Writer::Writer(const pcf::TypedProgram& program, const Dialect& dialect,
               support::Diagnostics& diagnostics)
    : source_(program), syntax_(program.syntax), dialect_(dialect), diagnostics_(diagnostics),
      names_(program.syntax, dialect) {}

void Writer::lacks(std::string_view what) {
  diagnostics_.reject(span_, fmt::format("the dialect {} has no {}", dialect_.name, what));
}

std::string_view Writer::form(std::string_view key, std::string_view what) {
  const std::string natural_key = std::string(key) += on_naturals;
  // On naturals a subtraction stops at 0, which one on the dialect's integers would not.
  const bool would_pass_zero =
      dialect_.numbers == Numbers::integers && (key == "-" || key == "pred");
  if (!syntax_.has_integers && (dialect_.has(natural_key) || would_pass_zero))
    key = natural_key;
  const auto found = dialect_.forms.find(key);
  if (found == dialect_.forms.end())
    lacks(what.empty() ? fmt::format("`{}`", key) : what);
  if (const auto helper = dialect_.helpers.find(key); helper != dialect_.helpers.end())
    helpers_.insert(helper->second);
  return found->second;
}

std::string Writer::write_abstraction(std::string_view key, const Abstraction& parts) {
  return spell(key, "name"_a = parts.name, "parameters"_a = parts.parameters,
               "parameter"_a = std::string_view(llvm::StringRef(parts.parameters).substr(1)),
               "type"_a = parts.type.text, "result"_a = parts.result.text, "body"_a = parts.body);
}

std::string Writer::atom(const Text& text) {
  if (text.is_atom)
    return text.text;
  return dialect_.has("group") ? spell("group", text.text) : "(" + text.text + ")";
}

std::string Writer::pattern(pcf::PatternId id) {
  return support::match(
      syntax_.patterns[id].node, [&](pcf::BinderId binder) { return names_.of(binder); },
      [&](pcf::AnnotatedPattern annotated) { return pattern(annotated.pattern); },
      [&](pcf::PairPattern pair) {
        span_ = syntax_.patterns[id].span;
        form("pair", "pairs");
        form("pair pattern", "patterns for pairs");
        const std::array parts{pattern(pair.first), pattern(pair.second)};
        return spell("pair pattern", parts[0], parts[1]);
      });
}

std::string Writer::parameter(const std::string& name, const Text& type) {
  return " " + (dialect_.has("parameter")
                    ? spell("parameter", "name"_a = name, "type"_a = type.text)
                    : name);
}

Writer::Text Writer::type(TypeId id) {
  if (!dialect_.has("nat"))
    return {};
  const pcf::Type parts = types_[id];
  if (!parts.has_parts())
    return {std::string(parts.kind == TypeKind::boolean ? form("bool", "booleans") : form("nat")),
            true};
  if (parts.kind == TypeKind::product)
    form("product", dialect_.has("pair") ? "" : "pairs");
  const Text left = type(parts.left);
  const Text right = type(parts.right);
  if (left.text.size() + right.text.size() > longest_type)
    lacks("way to write so large a type");
  return parts.kind == TypeKind::arrow ? arrow(left, right)
                                       : Text{spell("product", atom(left), atom(right))};
}

Writer::Text Writer::arrow(const Text& from, const Text& to) {
  return {dialect_.has("arrow") ? spell("arrow", atom(from), to.text)
                                : atom(from) + " -> " + to.text};
}

std::string Writer::show(TypeId id, bool is_rest_of_tuple) {
  const pcf::Type parts = source_.types[id];
  if (parts.kind == TypeKind::arrow)
    return "closure";
  if (parts.kind != TypeKind::product)
    return parts.kind == TypeKind::boolean ? "boolean" : "number";
  const std::string both = fmt::format("(both {} {})", show(parts.left), show(parts.right, true));
  if (both.size() > longest_type)
    lacks("way to write so large a type");
  return is_rest_of_tuple ? both : "(tuple " + both + ")";
}

Writer::Abstraction Writer::abstraction(const std::string& name, TermId value,
                                        bool needs_parameter) {
  const TypeId whole = source_.term_types[value];
  std::string parameters;
  // One form of a dialect cannot bind a name twice.
  llvm::StringSet<> bound{name};
  const auto joins = [&](TermId id) {
    const auto* const next = syntax_.as<pcf::Function>(id);
    if (next == nullptr || (needs_parameter && parameters.empty()))
      return next != nullptr;
    const bool lacks_keyword =
        syntax_.terms[id].span.begin == syntax_.patterns[next->parameter].span.begin;
    return dialect_.joins_parameters && lacks_keyword &&
           llvm::none_of(syntax_.binders_of(next->parameter),
                         [&](pcf::BinderId it) { return bound.contains(names_.of(it)); });
  };
  for (value = syntax_.without_annotations(value); joins(value);
       value = syntax_.without_annotations(value)) {
    const pcf::Function next = *syntax_.as<pcf::Function>(value);
    for (const pcf::BinderId binder : syntax_.binders_of(next.parameter)) {
      if (names_.of(binder) == name && !dialect_.names.parameter_may_hide_function)
        names_.set_apart(binder);
      bound.insert(names_.of(binder));
    }
    const std::string written = pattern(next.parameter);
    parameters += parameter(written, type(types_[source_.term_types[value]].left));
    value = next.body;
  }
  if (needs_parameter && parameters.empty() && !dialect_.has("Y"))
    lacks("recursion on a term that is not a `fun`");
  const std::string body = term(value).text;
  return {name, parameters, type(whole), type(source_.term_types[value]), body};
}

std::string Writer::local_key(std::string_view key) const {
  return std::string(dialect_.has("local define") ? "local " : "") += key;
}

std::string Writer::definition(pcf::BindingId id, bool is_local) {
  const auto key = [&](const char* word) { return is_local ? local_key(word) : word; };
  const pcf::Binding& binding = syntax_.bindings[id];
  if (binding.clauses.size() > 1)
    form(key("and"), "mutual recursion");
  std::string text;
  for (const pcf::Clause& clause : binding.clauses) {
    const Abstraction parts =
        abstraction(pattern(clause.pattern), clause.value, /*needs_parameter=*/binding.recursive);
    span_ = syntax_.patterns[clause.pattern].span;
    if (!binding.recursive)
      return write_abstraction(key("define"), parts);
    if (dialect_.has(key("define rec"))) {
      text += write_abstraction(key(text.empty() ? "define rec" : "and"), parts);
      continue;
    }
    // `let rec f x = t` becomes `let f = fix f x -> t`, which binds `f` twice.
    if (dialect_.names.redeclaration == Redeclaration::never)
      names_.set_apart(syntax_.sole_binder(clause.pattern));
    return write_abstraction(key("define"), {pattern(clause.pattern), "", parts.type, parts.type,
                                             write_abstraction("fix", parts)});
  }
  return text;
}

void Writer::apply_to_arguments(Text& text, TypeId& type) {
  const pcf::Types& types = source_.types;
  Operands operands{atom(text)};
  TypeId rest = type;
  for (; types[rest].kind == TypeKind::arrow && !types[types[rest].left].has_parts();
       rest = types[rest].right)
    operands.push_back(
        spell("argument", "show"_a = show(types[rest].left), "index"_a = operands.size() - 1));
  if (operands.size() > 1 && types[rest].kind != TypeKind::arrow) {
    text = applied(operands);
    type = rest;
  }
}

std::string Writer::result(pcf::Result result, bool is_last) {
  TypeId type = source_.term_types[result.term];
  Text text = term(result.term);
  span_ = syntax_.terms[result.term].span;
  if (is_last && dialect_.has("argument"))
    apply_to_arguments(text, type);
  const TypeKind kind = types_[type].kind;
  // A program of definitions alone may be a library, whose last function nobody needs to see.
  if (kind == TypeKind::arrow && result.implied && !dialect_.has("argument") &&
      dialect_.results != Results::one_number)
    return "";
  if (dialect_.results != Results::any && kind != TypeKind::nat && kind != TypeKind::unknown)
    lacks(kind == TypeKind::arrow ? "results that are functions" : "results other than numbers");
  return spell("result", atom(text), "term"_a = text.text, "name"_a = names_.fresh("result"),
               "show"_a = show(type));
}

std::string Writer::program() {
  if (syntax_.has_integers && dialect_.numbers == Numbers::naturals)
    lacks("integers");
  const bool generalises_values = dialect_.polymorphism == Polymorphism::values;
  auto [types, second_use] = make_monomorphic(source_, [&](pcf::BindingId binding) {
    return dialect_.polymorphism == Polymorphism::none ||
           (generalises_values && !syntax_.is_value(binding));
  });
  if (second_use.valid()) {
    span_ = syntax_.terms[second_use].span;
    lacks(generalises_values ? "polymorphism for a definition that is not a value"
                             : "polymorphism");
  }
  types_ = std::move(types);

  std::string items;
  std::string results;
  for (const pcf::Item& item : syntax_.items) {
    span_ = item.span;
    const auto* const value = std::get_if<pcf::Result>(&item.node);
    if (dialect_.results == Results::one_number &&
        (value != nullptr) != (&item == &syntax_.items.back()))
      lacks("programs other than definitions and then one result");
    if (value == nullptr)
      items += spell("item", "definition"_a = definition(std::get<pcf::BindingId>(item.node),
                                                         /*is_local=*/false));
    else
      (dialect_.has_unordered_definitions ? results : items) +=
          result(*value, value == syntax_.last_result());
  }
  const std::string helpers = llvm::join(helpers_, "");
  if (!dialect_.has("program"))
    return helpers + items + results;
  return spell("program", "helpers"_a = helpers, "items"_a = items, "results"_a = results,
               "numbers"_a = dialect_.has("numbers") ? form("numbers") : "");
}

std::string write(const pcf::TypedProgram& program, const Dialect& dialect,
                  support::Diagnostics& diagnostics) {
  return Writer(program, dialect, diagnostics).program();
}

} // namespace pcfc::dialect
