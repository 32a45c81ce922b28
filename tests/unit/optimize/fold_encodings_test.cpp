#include "optimize/optimize.h"

#include "generate/generators.h"
#include "lrec/builtin.h"
#include "lrec/expansion/expand.h"
#include "lrec/print.h"
#include "unit/lrec/programs.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

namespace pcfc::test {
namespace {

using testing::HasSubstr;
using testing::Not;

lrec::Program fold(lrec::Program program) {
  optimize::Report report;
  program = optimize::fold_encodings(std::move(program), report);
  lrec::verify(program);
  return program;
}

/// The folded text of a file with one result, less the result's annotation.
std::string folded(const std::string& text) {
  const std::string printed = lrec::print(fold(read(text)));
  return printed.substr(0, printed.rfind(": ") - 1);
}

/// The pure form, with no name left to go by.
std::string pure(const std::string& text) {
  lrec::Program program = lrec::expand(read(text));
  for (lrec::Variable& variable : program.variables)
    variable.name = "v";
  for (lrec::Definition& definition : program.definitions)
    definition.name = "d";
  return lrec::print(program);
}

const std::string example_1 = R"(def I = \x. x;
def pr1 = \x. let <a, b> = x in rec <b, 0> a I I;
def pr2 = \x. let <a, b> = x in rec <a, 0> b I I;
def C = \x. rec <x, 0> <0, 0> (\x. let <a, b> = x in <S a, S b>) I;)";

TEST(FoldEncodings, FoldsEveryConstant) {
  for (const lrec::BuiltinInfo& builtin : lrec::builtins) {
    if (!has_encoding(builtin.builtin))
      continue;
    const std::string name(builtin.name);
    optimize::Report report;
    const std::string type = builtin.builtin == lrec::Builtin::make ? " : N -o N" : "";
    EXPECT_THAT(lrec::print(optimize::fold_encodings(read(pure(name + type)), report)),
                testing::StartsWith(name + " : "));
    EXPECT_EQ(report.rules.at("fold-" + name), 1);
  }
}

TEST(FoldEncodings, FoldsAtHigherTypes) {
  for (const char* type :
       {"N * N", "(N -o N) * N * (N * N -o N)", "((N -o N) -o N) -o N -o N * N"}) {
    EXPECT_EQ(folded(pure(fmt::format("D : ({}) -o 'a", type))), "D");
    EXPECT_EQ(folded(pure(fmt::format("E : ({0}) -o ({0}) -o 'a", type))), "E");
    EXPECT_EQ(folded(pure(fmt::format("Y : 'a -o {}", type))), "Y");
    EXPECT_EQ(folded(pure(fmt::format("cond : N -o ({}) -o 'a", type))), "cond");
    EXPECT_EQ(folded(pure(fmt::format("\\x. erase x in 1 : ({}) -o N", type))),
              "\\v. erase v in 1");
  }
}

TEST(FoldEncodings, TellsAnErasedTermFromTheMsAfterIt) {
  EXPECT_EQ(folded(pure("erase 0 in erase <0, 0> in erase add 0 in 1")),
            "erase 0 in erase <0, 0> in erase add 0 in 1");
}

TEST(FoldEncodings, FoldsBodiesWithTheirOperandsInPlace) {
  EXPECT_EQ(folded(R"(rec <7, 0> (S 0) (\x. S x) (\i. i))"), "succ 7");
  EXPECT_EQ(folded(R"(rec <S 0, 0> 0 pred (\p. let <y, z> = p in <S y, z>))"), "Y pred");
  EXPECT_EQ(folded(R"(rec <0, 0> 1 succ (\i. i))"), "erase succ in 1");
  EXPECT_EQ(folded(R"(rec <0, 0> (\i. i) (\y. E (E y 5)) (\i. i))"), R"(erase 5 in \i. i)");
  EXPECT_EQ(folded(pure("copy 1 as a, b in sub a b")), "copy 1 as v, v1 in sub v v1");
}

TEST(FoldEncodings, FoldsExample1) {
  EXPECT_EQ(folded(example_1 + R"(def F = \x. let <t, u> = C (pr2 x) in <t, S u>;
                                  <\n. pr1 (rec <n, 0> <0, 0> F I),
                                   \n. pr1 (rec <n, 0> <0, S 0> (\x. C (pr2 x)) I)>)"),
            "<pred, iszero>");
  EXPECT_EQ(folded(example_1 + R"(\m n. rec <m, 0> n (\x. S x) I)"), R"(\m n. iter m n (\x. S x))");
}

TEST(FoldEncodings, LeavesNearMisses) {
  const std::vector<std::pair<std::string, std::string>> misses{
      {R"(\n. rec <n, 0> 2 (\x. S x) I)", "succ"},
      {R"(\n. rec <n, 0> 1 (\x. S (S x)) I)", "succ"},
      {R"(\n. rec <n, 1> 1 (\x. S x) (\p. let <a, b> = p in <b, a>))", "iter n"},
      {R"(\f. rec <0, 0> 0 f (\p. let <y, z> = p in <S y, z>))", "Y"},
      {R"(\f. rec <1, 0> 0 f (\p. let <y, z> = p in <S z, y>))", "Y"},
      {R"(\x. rec <1, 0> <0, 0> (\y. let <z, w> = y in E z <w, x>) I)", "D"},
      {R"(\x. rec <2, 0> <0, 0> (\y. let <z, w> = y in E w <z, x>) I)", "D"},
      {R"(\x. rec <2, 0> <Y I, 0> (\y. let <z, w> = y in E z <w, x>) I)", "D"},
      {R"(\t u v. rec <t, 0> u (\x. rec <1, 0> I (E x) I v) I)", "cond"},
      {R"(\n. pr2 (rec <n, 0> <0, 1> (\x. C (pr2 x)) I))", "iszero"},
      {R"(\n. pr1 (rec <n, 0> <0, 0> (\x. let <t, u> = C (pr2 x) in <S t, u>) I))", "pred"},
      {R"(\x. rec <x, 0> I I I 1)", "M"},
  };
  for (const auto& [text, form] : misses)
    EXPECT_THAT(folded(example_1 + text), Not(HasSubstr(form))) << text;
}

TEST(FoldEncodings, TakesNoOperandOutOfADefinition) {
  const lrec::Program program =
      fold(read(example_1 + R"(def c = <add 1 2, 0>; <rec c 1 (\x. S x) I, c>)"));
  EXPECT_EQ(run(program), "(4, 3, 0)");
}

TEST(FoldEncodings, KeepsTheMeaningOfGeneratedTerms) {
  std::size_t compared = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    const std::string text = tools::generate_lrec_term(seed, {.is_data = true}).text;
    const std::string expected = run(text, {}, 10'000);
    const bool ends = expected != diverges;
    compared += ends ? 1 : 0;
    EXPECT_EQ(run(fold(read(pure(text))), {}, ends ? 1'000'000 : 500), expected) << text;
  }
  EXPECT_GT(compared, 60);
}

TEST(FoldEncodings, HandlesDeepTerms) {
  optimize::Report report;
  optimize::fold_encodings(lrec::expand(read(repeat("erase 1 in ", 10'000) + "0")), report);
  EXPECT_EQ(report.rules.at("fold-erase"), 10'000);
}

} // namespace
} // namespace pcfc::test
