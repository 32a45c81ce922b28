// Reads a dialect's file, and finds the mistakes that would otherwise show in the programs.
#include "dialect/constructs.h"
#include "dialect/dialect.h"
#include "support/spelling.h"
#include "support/utf8.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Regex.h>
#include <toml++/toml.h>

namespace pcfc::dialect {
namespace {

using llvm::StringRef;
using support::quote;

constexpr std::string_view misplaced =
    "settings go before the first table, and forms under [forms]: docs/dialects.md lists them all";

/// Reports errors at toml++'s places, which are lines and columns.
struct Complaints {
  const support::SourceFile& file;
  support::Diagnostics& diagnostics;

  [[nodiscard]] std::uint32_t offset_of(toml::source_position place) const {
    const auto size = static_cast<std::uint32_t>(file.text().size());
    if (!place || place.line > file.position(size).line)
      return place ? size : 0;
    const std::string_view before =
        support::take_characters(file.line(place.line), place.column - 1);
    return static_cast<std::uint32_t>(before.data() + before.size() - file.text().data());
  }

  support::Diagnostic& error(const toml::source_region& region, std::string message) const {
    const std::uint32_t begin = offset_of(region.begin);
    return diagnostics.error({begin, std::max(begin, offset_of(region.end))}, std::move(message));
  }
};

/// A table of the file. A key that nobody asks for is a mistake.
class Section {
public:
  Section(const toml::table& table, Complaints complaints)
      : table_(table), complaints_(complaints) {}

  /// Null unless the key is there, with a value of the kind that `what` describes.
  template <typename Kind>
  auto* find(std::string_view key, std::string_view what) {
    known_.emplace_back(key);
    const auto* const value = table_.get_as<Kind>(key);
    if (value == nullptr && table_.contains(key))
      must_be(key, what);
    return value;
  }

  // Each `take` leaves the default in `target` if the key is not there.
  void take(std::string_view key, bool& target) {
    if (const auto* const value = find<bool>(key, "true or false"))
      target = value->get();
  }

  void take(std::string_view key, std::string& target, StringRef regex, std::string_view what) {
    if (const auto* const value = find<std::string>(key, what))
      if (target = value->get(); !llvm::Regex(regex).match(target))
        must_be(key, what);
  }

  template <typename Choice>
  void take(std::string_view key, Choice& target,
            std::initializer_list<std::pair<std::string_view, Choice>> choices) {
    const std::string what =
        fmt::format("one of \"{}\"", llvm::join(llvm::make_first_range(choices), "\", \""));
    const auto* const value = find<std::string>(key, what);
    if (value == nullptr)
      return;
    const auto chosen = llvm::find_if(choices, [&](auto& it) { return it.first == value->get(); });
    if (chosen != choices.end())
      target = chosen->second;
    else
      must_be(key, what);
  }

  /// An error at the key's value, or at the table if the key is not there.
  support::Diagnostic& error(std::string_view key, std::string message) const {
    const toml::node* const value = table_.get(key);
    const toml::source_position start = table_.source().begin;
    return complaints_.error(value != nullptr ? value->source()
                                              : toml::source_region{start, start, {}},
                             std::move(message));
  }

  void must_be(std::string_view key, std::string_view what) const {
    error(key, fmt::format("{} must be {}", quote(key), what));
  }

  /// Reports the keys that nobody has asked for, and the `required` ones that are not there.
  void finish(std::string_view noun, std::initializer_list<std::string_view> required = {},
              std::string_view advice = misplaced) const {
    bool has_unknown_key = false;
    for (const auto& [key, value] : table_) {
      if (llvm::is_contained(known_, key.str()))
        continue;
      has_unknown_key = true;
      support::NearestName nearest(key.str());
      for (const std::string& known : known_)
        nearest.consider(known);
      complaints_.error(key.source(), fmt::format("there is no {} {}", noun, quote(key.str())))
          .help(nearest.hint().value_or(std::string(advice)));
    }
    // A key that seems to be missing may only be misspelt.
    for (const std::string_view key : required)
      if (!has_unknown_key && !table_.contains(key))
        error(key, fmt::format("every dialect needs the {} {}", noun, quote(key)));
  }

private:
  const toml::table& table_;
  Complaints complaints_;
  std::vector<std::string> known_;
};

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

toml::table parse_toml(const Complaints& complaints) {
  try {
    return toml::parse(complaints.file.text());
  } catch (const toml::parse_error& error) {
    complaints.error(error.source(), "this is not TOML")
        .note(std::string(error.description()))
        .help(R"(put a key with a space or a symbol in quotes, and write \\ for a backslash)");
    throw support::Rejected();
  }
}

} // namespace

Dialect read(const support::SourceFile& file, support::Diagnostics& diagnostics) {
  const Complaints complaints{file, diagnostics};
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
