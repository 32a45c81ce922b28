// What the generated programs reach: every pass of pcfc, and every permission of a dialect.
#include "generate/course.h"
#include "pipeline/pipeline.h"
#include "pipeline/steps.h"

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <llvm/ADT/STLExtras.h>

#include <functional>
#include <map>

namespace pcfc::tools {
namespace {

std::string register_code(const Sample& sample, support::PassNames disabled) {
  frontend::Compilation compilation{support::SourceFile("sample", sample.text), sample.options()};
  compilation.options.passes.disabled = std::move(disabled);
  return pipeline::emit(*frontend::read(compilation), frontend::Stage::machine);
}

TEST(Reach, EveryPassChangesOneProgramInTwenty) {
  constexpr std::size_t programs = 200;
  const std::map<std::string, SampleKind> not_in_pcf{{"flatten", SampleKind::lrec},
                                                     {"fold-encodings", SampleKind::lrec},
                                                     {"outline", SampleKind::cost}};
  std::map<std::string, std::string> with_every_pass;
  for (const std::string& pass : pipeline::optional_passes()) {
    const SampleKind kind = not_in_pcf.contains(pass) ? not_in_pcf.at(pass) : SampleKind::pcf;
    std::size_t changed = 0;
    for (std::size_t index = 0; index < programs; ++index) {
      const Sample sample = generate_sample(1, index, {kind});
      std::string& usual = with_every_pass[sample.text];
      if (usual.empty())
        usual = register_code(sample, {});
      changed += register_code(sample, {pass}) != usual ? 1 : 0;
    }
    fmt::print("{} changes {}% of {}\n", pass, 100 * changed / programs,
               sample_kind_names.at(static_cast<std::size_t>(kind)));
    EXPECT_GE(20 * changed, programs) << pass;
  }
}

using dialect::Dialect;
using Withdrawal = std::function<void(Dialect&)>;

/// For each permission that `given` has, how to take it away.
std::map<std::string, Withdrawal> permissions_of(const Dialect& given) {
  using dialect::Polymorphism;
  using dialect::Redeclaration;
  std::map<std::string, Withdrawal> found;
  const auto setting = [&](const char* name, auto field, auto wide, auto narrow) {
    if (Dialect copy = given; field(copy) == wide)
      found[name] = [=](Dialect& it) { field(it) = narrow; };
  };
  const auto polymorphism = std::mem_fn(&Dialect::polymorphism);
  const auto redeclaration = [](Dialect& it) -> auto& { return it.names.redeclaration; };
  setting("negative numbers", std::mem_fn(&Dialect::numbers), dialect::Numbers::integers,
          dialect::Numbers::never_negative);
  if (given.has("/"))
    setting("divide-by-zero", std::mem_fn(&Dialect::may_divide_by_zero), true, false);
  setting("polymorphic values", polymorphism, Polymorphism::values, Polymorphism::none);
  setting("all polymorphism", polymorphism, Polymorphism::all, Polymorphism::values);
  setting("any results", std::mem_fn(&Dialect::results), dialect::Results::any,
          dialect::Results::numbers);
  setting("several results", std::mem_fn(&Dialect::results), dialect::Results::numbers,
          dialect::Results::one_number);
  setting("join-parameters", std::mem_fn(&Dialect::joins_parameters), true, false);
  setting("digits", [](Dialect& it) -> bool& { return it.names.has_digits; }, true, false);
  setting("redeclare anywhere", redeclaration, Redeclaration::anywhere, Redeclaration::locally);
  setting("redeclare locally", redeclaration, Redeclaration::locally, Redeclaration::never);
  setting(
      "parameter-may-hide-function",
      [](Dialect& it) -> bool& { return it.names.parameter_may_hide_function; }, true, false);
  // Generated programs take no arguments.
  for (const auto& [key, text] : given.forms)
    if (key != "argument")
      found["the form " + key] = [key](Dialect& it) { it.forms.erase(key); };
  return found;
}

TEST(Reach, EveryPermissionOfADialectIsUsed) {
  constexpr std::uint64_t fuel = 5'000;
  for (const std::string& name : dialect::builtin_names()) {
    support::Diagnostics diagnostics;
    const Dialect given = dialect::read(*dialect::builtin_file(name), diagnostics);
    // Some forms serve only programs on naturals, and some only programs on integers.
    std::vector<Dialect> dialects{given};
    using enum dialect::Numbers;
    if (given.numbers == either || given.numbers == integers)
      dialects.emplace_back(given).numbers = given.numbers == either ? integers : either;

    std::map<std::string, Withdrawal> unused = permissions_of(given);
    for (std::uint64_t index = 0; index < 400 && !unused.empty(); ++index) {
      const Dialect& wide = dialects[index % dialects.size()];
      const Exercise exercise = Course(wide, INT32_MAX, fuel).generate(1, index);
      std::erase_if(unused, [&](const auto& permission) {
        Dialect narrow = wide;
        permission.second(narrow);
        const std::optional<Exercise> again = Course(narrow, INT32_MAX, fuel).set(exercise.pcf);
        return !again || again->text != exercise.text;
      });
    }
    for (const std::string& permission : llvm::make_first_range(unused))
      ADD_FAILURE() << name << " never uses " << permission;
  }
}

} // namespace
} // namespace pcfc::tools
