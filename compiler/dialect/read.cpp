// Reads a dialect's file, and finds the mistakes that would otherwise show in the programs.
#include "dialect/constructs.h"
#include "dialect/dialect.h"
#include "dialect/toml_section.h"
#include "support/spelling.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Regex.h>

namespace pcfc::dialect {
namespace {

using llvm::StringRef;
using support::quote;

constexpr std::string_view misplaced =
    "settings go before the first table, and forms under [forms]: docs/dialects.md lists them all";

void read_settings(Section& section, Dialect& dialect) {
  using support::Strategy;
  section.take("extension", dialect.extension, R"(^(\.[[:alnum:]_+-]+)+$)",
               "a dot and letters, such as \".pcf\"");
  if (dialect.extension.ends_with(".out"))
    section.must_be("extension", "other than \".out\", which is for the expected output");
  if (const auto* const regex = section.find<std::string>("extract", "a string"))
    dialect.extract = regex->get();
  if (std::string why; !dialect.extract.empty() && !llvm::Regex(dialect.extract).isValid(why))
    section.must_be("extract", "a regular expression: " + why);

  section.take("evaluation", dialect.strategy,
               {{"strict", Strategy::strict}, {"lazy", Strategy::need}});
  section.take("left-to-right", dialect.is_left_to_right);
  section.take("numbers", dialect.numbers,
               {{"naturals", Numbers::naturals},
                {"integers", Numbers::integers},
                {"either", Numbers::either},
                {"never-negative", Numbers::never_negative}});
  section.take("divide-by-zero", dialect.may_divide_by_zero);
  if (const auto* const bits = section.find<std::int64_t>("numeral-bits", "a whole number")) {
    dialect.numeral_bits = bits->get();
    if (bits->get() < 1)
      section.must_be("numeral-bits", "at least 1");
  }
  section.take(
      "polymorphism", dialect.polymorphism,
      {{"none", Polymorphism::none}, {"values", Polymorphism::values}, {"all", Polymorphism::all}});
  section.take(
      "results", dialect.results,
      {{"numbers", Results::numbers}, {"one-number", Results::one_number}, {"any", Results::any}});
  section.take("join-parameters", dialect.joins_parameters);
  section.take("unordered-definitions", dialect.has_unordered_definitions);
}

void read_names(Section section, NameRules& rules) {
  section.take("digits", rules.has_digits);
  section.take("prefix", rules.prefix, "^[^[:space:]]*$", "a string with no spaces");
  section.take("suffix", rules.suffix, "^[^[:space:]]*$", "a string with no spaces");
  section.take("redeclare", rules.redeclaration,
               {{"anywhere", Redeclaration::anywhere},
                {"locally", Redeclaration::locally},
                {"never", Redeclaration::never}});
  section.take("parameter-may-hide-function", rules.parameter_may_hide_function);
  if (const auto* const words = section.find<toml::array>("keywords", "a list of strings")) {
    for (const toml::node& word : *words)
      rules.reserved.insert(word.value_or(std::string()));
    if (!words->empty() && !words->is_homogeneous(toml::node_type::string))
      section.must_be("keywords", "a list of strings");
  }
  section.finish("rule for names");
}

/// {parameter} and {term} give the same parts as {parameters} and {0}, in another layout.
StringRef part_named(StringRef placeholder, const Construct& construct) {
  if (placeholder == "term" && construct.key == "result")
    return "0";
  return placeholder == "parameter" ? "parameters" : placeholder;
}

/// The parts that a form would drop from a program if it left them out.
llvm::SmallVector<StringRef> required_parts(const Construct& construct, const Dialect& dialect) {
  llvm::SmallVector<StringRef> parts;
  llvm::SplitString(construct.required, parts);
  if (construct.key.ends_with("define") && dialect.joins_parameters)
    parts.push_back("parameters");
  if (construct.key == "program" && !dialect.helpers.empty())
    parts.push_back("helpers");
  if (construct.key == "program" && dialect.has_unordered_definitions)
    parts.push_back("results");
  return parts;
}

void check_placeholders(const Section& section, const std::string& key, const Construct& construct,
                        const std::vector<std::string>& placeholders, const Dialect& dialect) {
  llvm::SmallVector<StringRef> missing = required_parts(construct, dialect);
  llvm::SmallVector<StringRef> allowed;
  llvm::SplitString(construct.required, allowed);
  llvm::SplitString(construct.optional, allowed);
  for (const std::string& placeholder : placeholders) {
    const StringRef part = part_named(placeholder, construct);
    llvm::erase(missing, part);
    if (!llvm::is_contained(allowed, part)) {
      section.error(key, fmt::format("{} has no placeholder {{{}}}", quote(key), placeholder))
          .help(allowed.empty() ? "it has none at all"
                                : "it has {" + llvm::join(allowed, "}, {") + "}");
      return;
    }
    if ((part == "type" || part == "result") && !dialect.has("nat")) {
      section.error(key, fmt::format("{{{}}} needs the form `nat`, to name a type", placeholder));
      return;
    }
  }
  if (!missing.empty())
    section.error(key, fmt::format("{} leaves out {{{}}}", quote(key), missing.front().str()));
}

/// So that no name hides a keyword or a helper, or is captured by a variable that a form binds.
void reserve_words(StringRef text, NameRules& rules) {
  const auto is_in_word = [](char it) { return llvm::isAlnum(it) || it == '_'; };
  while (!(text = text.drop_until(is_in_word)).empty()) {
    rules.reserved.emplace(text.take_while(is_in_word));
    text = text.drop_while(is_in_word);
  }
}

void check_form(const Section& section, const std::string& key, const Construct& construct,
                Dialect& dialect) {
  if (!construct.needs.empty() && !dialect.has(construct.needs))
    section.error(key, fmt::format("{} needs the form {} too", quote(key), quote(construct.needs)));
  const std::optional<FormParts> parts = split_form(dialect.forms.at(key));
  if (!parts) {
    section.error(key, "a brace here is no part of a placeholder")
        .help("write {{ or }} for a brace of the dialect's own");
    return;
  }
  check_placeholders(section, key, construct, parts->placeholders, dialect);
  reserve_words(parts->literal, dialect.names);
}

void read_forms(Section forms, Section helpers, Dialect& dialect) {
  std::vector<std::pair<std::string, const Construct*>> found;
  for (const Construct& construct : constructs())
    for (const std::string& key :
         {std::string(construct.key), std::string(construct.key) += on_naturals}) {
      const auto* const form = forms.find<std::string>(key, "a string");
      if (form == nullptr)
        continue;
      found.emplace_back(key, &construct);
      dialect.forms[key] = form->get();
      if (const auto* const helper = helpers.find<std::string>(key, "a string"))
        dialect.helpers[key] = helper->get();
    }
  forms.finish("form", {"ifz", "fun", "define", "item", "result"});
  helpers.finish("form", {}, "a helper has the key of the form that uses it");
  for (const auto& [key, construct] : found)
    check_form(forms, key, *construct, dialect);
  for (const std::string key : {"-", "pred"})
    if (dialect.numbers == Numbers::either && dialect.has(key) &&
        !dialect.has(std::string(key) += on_naturals))
      forms.error(key, fmt::format("where numbers are \"either\", `{0}` needs `{0}{1}` too", key,
                                   on_naturals));
}

} // namespace

Dialect read(const support::SourceFile& file, support::Diagnostics& diagnostics) {
  const Complaints complaints{file, diagnostics, "dialect", misplaced};
  const toml::table root = parse_toml(complaints);
  const toml::table empty;
  Section top(root, complaints);
  const auto section = [&](std::string_view key) {
    const toml::table* const table = top.find<toml::table>(key, "a table");
    return Section(table != nullptr ? *table : empty, complaints);
  };

  Dialect dialect{.name = llvm::sys::path::stem(file.name()).str()};
  read_settings(top, dialect);
  read_names(section("names"), dialect.names);
  const Section forms = section("forms");
  const Section helpers = section("helpers");
  top.finish("setting", {"extension", "forms"});
  if (root["forms"].is_table())
    read_forms(forms, helpers, dialect);
  diagnostics.reject_if_errors();
  return dialect;
}

} // namespace pcfc::dialect
