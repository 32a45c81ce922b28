#include "mark/sheet.h"

#include "dialect/toml_section.h"
#include "frontend/render.h"
#include "pcf/describe.h"
#include "pcf/read.h"
#include "support/failure.h"
#include "system/system.h"

#include <llvm/Support/Path.h>

#include <algorithm>
#include <iostream>

namespace pcfc::tools {
namespace {

using dialect::Section;
using support::quote;
using support::Strategy;

constexpr std::string_view misplaced =
    "settings go before the first [[exercise]]: docs/marking.md lists all the keys";

class SheetReader {
public:
  SheetReader(const support::SourceFile& file, support::Diagnostics& diagnostics)
      : complaints_{file, diagnostics, "exercise", misplaced} {}

  Sheet read() && {
    const toml::table root = parse_toml(complaints_);
    Section top(root, complaints_);
    load(top, "prelude", sheet_.prelude);
    load(top, "model", sheet_.model);
    top.take("strategy", sheet_.strategy,
             {{"name", Strategy::name},
              {"need", Strategy::need},
              {"value", Strategy::value},
              {"strict", Strategy::strict}});
    top.take("integers", sheet_.has_integers);
    sheet_.fuel = count(top, "fuel", 1).value_or(sheet_.fuel);
    sheet_.most_bits = count(top, "max-bits", 1).value_or(sheet_.most_bits);
    const toml::array* const exercises = top.find<toml::array>("exercise", "written [[exercise]]");
    top.finish("setting");
    complaints_.diagnostics.reject_if_errors();
    read_course(root.contains("strategy"));

    if (exercises == nullptr || !exercises->is_array_of_tables())
      top.error("exercise", "a sheet needs at least one [[exercise]]");
    else
      for (const toml::node& exercise : *exercises)
        read_exercise(Section(*exercise.as_table(), complaints_));
    complaints_.diagnostics.reject_if_errors();
    return std::move(sheet_);
  }

private:
  void load(Section& top, std::string_view key, support::SourceFile& target) const {
    const auto* const written = top.find<std::string>(key, "a file's name");
    if (written == nullptr)
      return;
    llvm::SmallString<256> path(written->get());
    const llvm::StringRef folder = llvm::sys::path::parent_path(complaints_.file.name());
    if (llvm::sys::path::is_relative(path) && !folder.empty())
      path = (folder + "/" + written->get()).str();
    try {
      target = system::load_source(path.str().str());
    } catch (const support::Failure& failure) {
      top.error(key, failure.what());
    }
  }

  /// As in pcfc, an `int` or a `print` in the prelude or the model counts for the whole sheet.
  void read_course(bool has_strategy) {
    const support::SourceFile both({&sheet_.prelude, 1}, sheet_.model);
    support::Diagnostics found;
    const pcf::TypedProgram course = pcf::read_despite_errors(
        both, found,
        {.needs_result = false,
         .integers = sheet_.has_integers,
         .strategy = has_strategy ? std::optional(sheet_.strategy) : std::nullopt});
    for (const support::Diagnostic& message : found.all())
      if (message.severity == support::Severity::error)
        std::cerr << frontend::render(message, both);
    found.reject_if_errors();
    sheet_.has_integers = course.syntax.has_integers;
    if (course.syntax.first_print)
      sheet_.strategy = Strategy::strict;
    for (const pcf::Signature& signature : signatures(course))
      if (signature.item.begin < both.program().span.begin)
        prelude_names_.push_back(signature.name);
  }

  void read_exercise(Section section) {
    Exercise exercise;
    exercise.name = placed(section, "name").value_or(Placed());
    if (has_exercise(exercise.name.text))
      section.error("name", "an earlier exercise has this name");
    if (const toml::node* const points = section.find_any("points")) {
      exercise.points = points->is_number() ? points->value_or(-1.0) : -1;
      if (!(exercise.points >= 0 && exercise.points <= 1e6))
        section.must_be("points", "a number from 0 to 1,000,000");
    }
    exercise.type = placed(section, "type");
    exercise.forbidden = constructs(section, "forbid").value_or(std::vector<std::string>());
    exercise.allowed = constructs(section, "allow");
    if (exercise.allowed && !exercise.forbidden.empty())
      section.error("allow", "an exercise has `forbid` or `allow`, but not both");
    for (const Placed& name : list(section, "given").value_or(std::vector<Placed>())) {
      if (!has_exercise(name.text))
        error(name, fmt::format("no earlier exercise is named {}", quote(name.text)));
      exercise.given.push_back(name.text);
    }
    section.take("total", exercise.is_total);
    read_tests(section, exercise);
    section.take("all-or-nothing", exercise.is_all_or_nothing);
    using enum Exercise::Arguments;
    section.take("compare", exercise.compared,
                 {{"defined", defined}, {"all", all}, {"none", none}});
    exercise.largest_number = count(section, "max-number", 0);
    section.finish("key", {"name"});
    // A sheet that is handed to the students has no model.
    if (!sheet_.has_model()) {
      exercise.compared = none;
      exercise.given.clear();
    }
    sheet_.exercises.push_back(std::move(exercise));
  }

  void read_tests(Section& section, Exercise& exercise) const {
    const auto* const tests =
        section.find<toml::table>("tests", "a table from terms to their output");
    if (tests == nullptr)
      return;
    for (const auto& [term, expected] : *tests) {
      if (!expected.is_string())
        complaints_.error(expected.source(), R"(what a test prints is a string, such as "3")");
      const llvm::StringRef printed = llvm::StringRef(expected.value_or("")).trim();
      exercise.tests.push_back({{std::string(term.str()), complaints_.span_of(term.source())},
                                printed == "_|_" ? "⊥" : printed.str()});
    }
    std::ranges::sort(exercise.tests, {}, [](const Test& it) { return it.term.place.begin; });
  }

  /// Operators, predefined names, names of the prelude, or `recursion`.
  std::optional<std::vector<std::string>> constructs(Section& section, std::string_view key) const {
    const std::optional<std::vector<Placed>> words = list(section, key);
    if (!words)
      return std::nullopt;
    std::vector<std::string> all;
    for (const Placed& word : *words) {
      const std::string& text = all.emplace_back(word.text == "=" ? "==" : word.text);
      if (!pcf::operator_spelt(text) && !llvm::is_contained(pcf::primitive_names, text) &&
          !llvm::is_contained(prelude_names_, text) && text != "recursion" && !has_exercise(text))
        error(word, fmt::format("{} is no operator, predefined name or name of the prelude, and is "
                                "not `recursion`",
                                quote(text)));
    }
    return all;
  }

  std::optional<std::vector<Placed>> list(Section& section, std::string_view key) const {
    const auto* const array = section.find<toml::array>(key, "a list of strings");
    if (array == nullptr)
      return std::nullopt;
    std::vector<Placed> all;
    for (const toml::node& element : *array)
      if (element.is_string())
        all.push_back({element.value_or(""), complaints_.span_of(element.source())});
      else
        section.must_be(key, "a list of strings");
    return all;
  }

  std::optional<Placed> placed(Section& section, std::string_view key) const {
    const auto* const text = section.find<std::string>(key, "a string");
    if (text == nullptr)
      return std::nullopt;
    return Placed{text->get(), complaints_.span_of(text->source())};
  }

  static std::optional<std::uint64_t> count(Section& section, std::string_view key, int least) {
    const std::string what = fmt::format("a whole number from {} up", least);
    const auto* const number = section.find<std::int64_t>(key, what);
    if (number == nullptr)
      return std::nullopt;
    if (number->get() < least)
      section.must_be(key, what);
    return number->get();
  }

  [[nodiscard]] bool has_exercise(const std::string& name) const {
    return llvm::any_of(sheet_.exercises, [&](const Exercise& it) { return it.name.text == name; });
  }

  void error(const Placed& subject, std::string message) const {
    complaints_.diagnostics.error(subject.place, std::move(message));
  }

  dialect::Complaints complaints_;
  Sheet sheet_;
  std::vector<std::string> prelude_names_;
};

} // namespace

Sheet read_sheet(const support::SourceFile& file, support::Diagnostics& diagnostics) {
  return SheetReader(file, diagnostics).read();
}

} // namespace pcfc::tools
