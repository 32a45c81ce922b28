// Names, types, definitions and results, in a dialect.
#include "dialect/monomorphic.h"
#include "dialect/writer.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SetVector.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::dialect {
namespace {

using namespace fmt::literals;
using pcf::TypeKind;

/// As a tree, a type may be exponentially larger than its program.
constexpr std::size_t longest_type = 100'000;

bool is_plain(llvm::StringRef name) {
  return llvm::isLower(name.front()) &&
         llvm::all_of(name, [](char it) { return llvm::isLower(it) || llvm::isDigit(it); });
}

} // namespace

Writer::Writer(const pcf::TypedProgram& program, const Dialect& dialect,
               support::Diagnostics& diagnostics)
    : source_(program), syntax_(program.syntax), dialect_(dialect), diagnostics_(diagnostics) {
  for (const llvm::StringRef keyword : llvm::split(dialect.keywords, ' '))
    taken_.insert(keyword);
  // A name that the dialect allows is kept, so it has first choice.
  for (const pcf::Binder& binder : syntax_.binders)
    if (!binder.name.empty() && is_plain(binder.name) && !names_.contains(binder.name))
      names_[binder.name] = fresh(binder.name);
  self_ = fresh("self");

  llvm::StringMap<unsigned> binders_named;
  for (const pcf::BinderId id : syntax_.binders.ids())
    if (++binders_named[syntax_.binders[id].name]; syntax_.binders[id].name == "_")
      own_names_[id];
  // Where a definition sees itself and its neighbours, it must not hide another binder.
  if (dialect.has_unordered_definitions)
    for (const pcf::Binding& binding : syntax_.bindings)
      for (const pcf::Clause& clause : binding.clauses)
        for (const pcf::BinderId id : syntax_.binders_of(clause.pattern))
          if (binders_named[syntax_.binders[id].name] > 1)
            own_names_[id];
}

void Writer::lacks(std::string_view what) {
  diagnostics_.reject(span_, fmt::format("the dialect {} has no {}", dialect_.name, what));
}

std::string_view Writer::form(std::string_view key, std::string_view what) {
  auto found = dialect_.forms.find(std::string(key) + " on naturals");
  if (found == dialect_.forms.end() || syntax_.has_integers)
    found = dialect_.forms.find(key);
  if (found == dialect_.forms.end())
    lacks(what.empty() ? fmt::format("`{}`", key) : what);
  if (const auto helper = dialect_.helpers.find(found->first); helper != dialect_.helpers.end())
    helpers_.insert(helper->second);
  return found->second;
}

/// A name of lower-case letters and digits that nothing else has.
std::string Writer::fresh(std::string stem) {
  stem = llvm::StringRef(stem).lower();
  llvm::erase_if(stem, [](char it) { return !llvm::isAlnum(it); });
  if (stem.empty() || !is_plain(stem))
    stem.insert(0, "v");
  std::string name = stem;
  while (!taken_.insert(name).second)
    name = stem + std::to_string(++last_numbers_[stem]);
  return name + std::string(dialect_.name_suffix);
}

std::string Writer::name(pcf::BinderId binder) {
  const std::string& written = syntax_.binders[binder].name;
  const auto own = own_names_.find(binder);
  std::string& chosen = own != own_names_.end() ? own->second : names_[written];
  if (chosen.empty())
    chosen = fresh(written == "_" ? "unused" : written);
  return chosen;
}

std::string Writer::pattern(pcf::PatternId id) {
  return support::match(
      syntax_.patterns[id].node, [&](pcf::BinderId binder) { return name(binder); },
      [&](pcf::AnnotatedPattern annotated) { return pattern(annotated.pattern); },
      [&](pcf::PairPattern pair) {
        span_ = syntax_.patterns[id].span;
        const std::string_view text = form("pair", "pairs");
        const std::array parts{pattern(pair.first), pattern(pair.second)};
        return "(" + fmt::format(fmt::runtime(text), parts[0], parts[1]) + ")";
      });
}

std::string Writer::parameter(const std::string& name, TypeId type) {
  return " " + (dialect_.has("parameter")
                    ? spell("parameter", "name"_a = name, "type"_a = this->type(type))
                    : name);
}

std::string Writer::type(TypeId id) {
  if (!dialect_.has("nat"))
    return "";
  const pcf::Type parts = types_[id];
  if (parts.kind == TypeKind::product)
    lacks("pairs");
  if (parts.kind != TypeKind::arrow)
    return std::string(parts.kind == TypeKind::boolean ? form("bool", "booleans") : form("nat"));
  const std::string text =
      Text{type(parts.left), !types_[parts.left].has_parts()}.atom() + " -> " + type(parts.right);
  if (text.size() > longest_type)
    lacks("way to write so large a type");
  return text;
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

std::string Writer::with_parameters(std::string_view key, const std::string& name, TermId value,
                                    bool needs_one) {
  const TypeId whole = source_.term_types[value];
  std::string parameters;
  // One form of a dialect cannot bind a name twice.
  llvm::StringSet<> bound{name};
  const auto joins = [&](TermId id) {
    const auto* const next = syntax_.as<pcf::Function>(id);
    if (next == nullptr || (needs_one && parameters.empty()))
      return next != nullptr;
    const bool lacks_keyword =
        syntax_.terms[id].span.begin == syntax_.patterns[next->parameter].span.begin;
    return dialect_.joins_parameters && lacks_keyword &&
           llvm::none_of(syntax_.binders_of(next->parameter),
                         [&](pcf::BinderId it) { return bound.contains(this->name(it)); });
  };
  for (value = syntax_.without_annotations(value); joins(value);
       value = syntax_.without_annotations(value)) {
    const pcf::Function next = *syntax_.as<pcf::Function>(value);
    for (const pcf::BinderId binder : syntax_.binders_of(next.parameter))
      bound.insert(this->name(binder));
    parameters += parameter(pattern(next.parameter), types_[source_.term_types[value]].left);
    value = next.body;
  }
  if (needs_one && parameters.empty() && !dialect_.has("Y"))
    lacks("recursion on a term that is not a `fun`");
  const std::string body = term(value).text;
  return spell(key, "name"_a = name, "parameters"_a = parameters, "type"_a = type(whole),
               "result"_a = type(source_.term_types[value]), "body"_a = body);
}

std::string Writer::definition(pcf::BindingId id) {
  const pcf::Binding& binding = syntax_.bindings[id];
  if (binding.clauses.size() > 1)
    form("and", "mutual recursion");
  std::string text;
  for (const pcf::Clause& clause : binding.clauses) {
    const std::string left = pattern(clause.pattern);
    if (!binding.recursive)
      text = with_parameters("define", left, clause.value, /*needs_one=*/false);
    else if (dialect_.has("define rec"))
      text += with_parameters(text.empty() ? "define rec" : "and", left, clause.value,
                              /*needs_one=*/true);
    else
      text = spell("define", "name"_a = left,
                   "body"_a = with_parameters("fix", left, clause.value, /*needs_one=*/true));
  }
  return text;
}

/// The form `result` has the term as {0} and as {term}, a fresh {name}, and its printer as {show}.
/// The form `argument` reads the word number {index}, of the kind {show}.
std::string Writer::result(pcf::Result result, bool is_last) {
  TypeId type = source_.term_types[result.term];
  Text text = term(result.term);
  span_ = syntax_.terms[result.term].span;
  if (!dialect_.has("argument") && types_[type].kind == TypeKind::arrow) {
    if (dialect_.has_one_result || (!result.implied && !dialect_.has("bool")))
      lacks("results that are functions");
    if (result.implied)
      return "";
  }
  const auto is_scalar = [&](TypeId id) { return !source_.types[id].has_parts(); };
  TypeId rest = type;
  std::vector<std::string> arguments;
  for (; is_last && dialect_.has("argument") && source_.types[rest].kind == TypeKind::arrow &&
         is_scalar(source_.types[rest].left);
       rest = source_.types[rest].right)
    arguments.push_back(
        spell("argument", "show"_a = show(source_.types[rest].left), "index"_a = arguments.size()));
  if (!arguments.empty() && source_.types[rest].kind != TypeKind::arrow) {
    text = {text.atom() + " " + llvm::join(arguments, " ")};
    type = rest;
  }
  return spell("result", text.atom(), "term"_a = text.text, "name"_a = fresh("result"),
               "show"_a = show(type));
}

/// The form `item` has a {definition}. The form `program` has the {helpers}, the {items}, and the
/// type of the {numbers}. The {results} are among the items, unless definitions are unordered.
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
    if (dialect_.has_one_result && (value != nullptr) != (&item == &syntax_.items.back()))
      lacks("programs other than definitions and then one result");
    if (value == nullptr)
      items += spell("item", "definition"_a = definition(std::get<pcf::BindingId>(item.node)));
    else
      (dialect_.has_unordered_definitions ? results : items) +=
          result(*value, value == syntax_.last_result());
  }
  const std::string helpers = llvm::join(helpers_, "");
  if (!dialect_.has("program"))
    return helpers + items;
  return spell("program", "helpers"_a = helpers, "items"_a = items, "results"_a = results,
               "numbers"_a = dialect_.has("numbers") ? form("numbers") : "");
}

std::string write(const pcf::TypedProgram& program, const Dialect& dialect,
                  support::Diagnostics& diagnostics) {
  return Writer(program, dialect, diagnostics).program();
}

} // namespace pcfc::dialect
