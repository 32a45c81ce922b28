// PCF through its pure form: Table 7 exactly, Theorems 14 to 16, and the way back by folding.
#include "generate/chooser.h"
#include "lrec/classify.h"
#include "lrec/expansion/expand.h"
#include "lrec/print.h"
#include "lrec/traverse.h"
#include "optimize/optimize.h"
#include "pcf/engine/evaluate.h"
#include "pcf/read.h"
#include "system/system.h"
#include "translate/translate.h"
#include "unit/lrec/programs.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <map>

namespace pcfc::test {
namespace {

namespace fs = std::filesystem;
using lrec::TypeId;
using lrec::TypeKind;

pcf::TypedProgram read_pcf(const std::string& text) {
  support::Diagnostics diagnostics;
  return pcf::read({"test.pcf", text}, diagnostics,
                   {.integers = text.find("--integers") != std::string::npos});
}

lrec::Program translated(const std::string& text) {
  support::Diagnostics diagnostics;
  const pcf::TypedProgram program = read_pcf(text);
  return translate::translate(
      program, diagnostics,
      {program.syntax.first_print ? support::Strategy::strict : support::Strategy::name});
}

std::string text_of(const fs::path& path) {
  return std::string(system::load_source(path.string()).text());
}

/// The PCF programs under a folder that are not there to be rejected.
std::vector<fs::path> programs_in(const char* folder) {
  std::vector<fs::path> paths;
  for (const fs::path& path : fs::recursive_directory_iterator(folder))
    if (path.extension() == ".pcf" && text_of(path).find("-- error:") == std::string::npos)
      paths.push_back(path);
  EXPECT_FALSE(paths.empty()) << folder;
  return paths;
}

/// A text that is the same for terms that are equal up to renaming and definitions.
std::string shape(const lrec::Program& program, lrec::TermId term,
                  std::map<lrec::VariableId, std::size_t>& levels, std::size_t level) {
  const lrec::Node& node = program.terms[lrec::unfold(program, term)].node;
  if (const auto* use = std::get_if<lrec::Use>(&node))
    return fmt::format("x{} ", levels.at(use->variable));
  if (const auto* numeral = std::get_if<lrec::Numeral>(&node))
    return program.numerals[numeral->value].get_str() + " ";
  for (const lrec::VariableId variable : lrec::binders(node))
    levels[variable] = level++;
  std::string text = fmt::format("[{} ", node.index());
  for (const lrec::TermId child : lrec::children(node))
    text += shape(program, child, levels, level);
  return text + "]";
}

std::string shape(const lrec::Program& program) {
  std::map<lrec::VariableId, std::size_t> levels;
  return shape(program, program.results.back().term, levels, 0);
}

TEST(PureForm, IsTable7) {
  for (fs::path path : programs_in("tests/cases/translation")) {
    const lrec::Program pure = lrec::expand(translated(text_of(path)));
    EXPECT_EQ(shape(pure), shape(read(text_of(path.replace_extension(".lrec"))))) << path;
  }
}

TEST(PureForm, PrintsStably) {
  for (const fs::path& path : programs_in("tests/cases")) {
    const lrec::Program program = translated(text_of(path));
    for (const std::string& printed : {lrec::print(program), lrec::print(lrec::expand(program))})
      EXPECT_TRUE(lrec::print(read(printed)) == printed) << path;
  }
}

TEST(PureForm, OfATotalProgramIsInSystemL) {
  for (const fs::path& path : programs_in("tests/cases/system-t")) {
    const lrec::Program pure = read(lrec::print(lrec::expand(translated(text_of(path)))));
    EXPECT_EQ(lrec::classify(pure).system, lrec::System::l) << path;
  }
}

/// Whether the term has a `rec`, an `S`, or a constant that only encodings use.
bool has_encoding(const lrec::Program& program, lrec::TermId term) {
  if (const auto* constant = program.as<lrec::Constant>(term))
    return constant->builtin == lrec::Builtin::consume || constant->builtin == lrec::Builtin::make;
  return program.as<lrec::Rec>(term) != nullptr || program.as<lrec::Successor>(term) != nullptr ||
         std::ranges::any_of(lrec::children(program.terms[term].node),
                             [&](lrec::TermId child) { return has_encoding(program, child); });
}

void expect_to_fold_completely(const std::string& pure_text, const std::string& name) {
  optimize::Report report;
  const lrec::Program program = optimize::fold_encodings(read(pure_text), report);
  lrec::verify(program);
  for (const lrec::Definition& definition : program.definitions)
    EXPECT_FALSE(has_encoding(program, definition.body)) << name << ": " << definition.name;
  for (const lrec::Result& result : program.results)
    EXPECT_FALSE(has_encoding(program, result.term)) << name;
}

TEST(PureForm, FoldsBackCompletely) {
  for (const char* folder : {"tests/cases", "tools/bench"})
    for (const fs::path& path : programs_in(folder)) {
      lrec::Program pure = lrec::expand(translated(text_of(path)));
      for (lrec::Variable& variable : pure.variables)
        variable.name = "v";
      for (lrec::Definition& definition : pure.definitions)
        definition.name = "d";
      expect_to_fold_completely(lrec::print(pure), path.string());
    }
  for (fs::path path : programs_in("tests/cases/translation"))
    expect_to_fold_completely(text_of(path.replace_extension(".lrec")), path.string());
}

/// Generates closed, well-typed terms of the paper's PCF.
class PcfGenerator {
public:
  explicit PcfGenerator(std::uint32_t seed) : random_(seed, 0) {}

  TypeId type(unsigned depth) {
    if (depth == 0 || random_.below(2) == 0)
      return number;
    const TypeId domain = type(depth - 1);
    return types_.arrow(domain, type(depth - 1));
  }

  std::string term(TypeId wanted, unsigned size) {
    const TypeId unary = types_.arrow(number, number);
    if (size == 0 || (types_[wanted].kind == TypeKind::arrow && random_.below(2) == 0))
      return introduce(wanted, size);
    switch (random_.below(16)) {
    case 0: return call("Y", {types_.arrow(wanted, wanted)}, size);
    case 1:
    case 2:
    case 3:
    case 4: return call("cond", {number, wanted, wanted}, size);
    case 5:
    case 6:
    case 7:
    case 8:
      if (wanted == number)
        return call("", {unary, number}, size);
      [[fallthrough]];
    default: {
      const TypeId argument = type(2);
      return call("", {types_.arrow(argument, wanted), argument}, size);
    }
    }
  }

  /// The type in PCF's syntax, or in L_rec's.
  [[nodiscard]] std::string in_pcf(TypeId id) const {
    return id == number ? "nat"
                        : "(" + in_pcf(types_[id].left) + " -> " + in_pcf(types_[id].right) + ")";
  }
  [[nodiscard]] std::string in_lrec(TypeId id) const { return lrec::print_type(types_, id); }

private:
  static constexpr TypeId number = lrec::Types::number;

  std::string introduce(TypeId wanted, unsigned size) {
    for (std::size_t index = scope_.size(); index-- > 0;)
      if (scope_[index] == wanted && random_.below(3) != 0)
        return fmt::format("x{}", index);
    if (wanted == number)
      return std::to_string(random_.below(4));
    constexpr std::array constants{"succ", "succ", "pred", "iszero"};
    if (wanted == types_.arrow(number, number) && random_.below(2) == 0)
      return constants.at(random_.below(constants.size()));
    scope_.push_back(types_[wanted].left);
    const std::string body = term(types_[wanted].right, size);
    scope_.pop_back();
    return fmt::format("(fun (x{} : {}) -> {})", scope_.size(), in_pcf(types_[wanted].left), body);
  }

  std::string call(const std::string& head, const std::vector<TypeId>& operands, unsigned size) {
    std::string text = "(" + head;
    for (const TypeId operand : operands)
      text += " " + term(operand, (size - 1) / static_cast<unsigned>(operands.size()));
    return text + ")";
  }

  tools::Chooser random_;
  lrec::Types types_;
  std::vector<TypeId> scope_;
};

TEST(Theorem14, TheTranslationKeepsTypes) {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    PcfGenerator generator(seed);
    const TypeId type = generator.type(3);
    const std::string text = generator.term(type, 20);
    const lrec::Program pure = read(lrec::print(lrec::expand(translated(text))));
    EXPECT_EQ(lrec::print_type(pure.types, pure.type_of(pure.results[0].term)),
              generator.in_lrec(type))
        << text;
  }
}

TEST(Theorems15And16, TheTranslationKeepsResultsAndDivergence) {
  constexpr std::uint32_t seeds = 300;
  std::size_t finished = 0;
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    const std::string text = PcfGenerator(seed).term(lrec::Types::number, 30);
    std::string expected = diverges;
    try {
      std::ostringstream out;
      support::Stepper stepper({.fuel = 5'000});
      pcf::evaluate(read_pcf(text), support::Strategy::name, {}, stepper, out);
      expected = out.str().substr(0, out.str().size() - 1);
      ++finished;
    } catch (const support::Failure& failure) {
      ASSERT_EQ(failure.status(), support::ExitStatus::exhausted);
    }
    EXPECT_EQ(run(translated(text), {}, expected == diverges ? 5'000 : 20'000'000), expected)
        << text;
  }
  EXPECT_GT(finished, seeds / 2);
  EXPECT_LT(finished, seeds);
}

} // namespace
} // namespace pcfc::test
