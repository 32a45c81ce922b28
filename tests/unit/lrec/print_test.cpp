#include "lrec/print.h"

#include "lrec/export/export.h"
#include "unit/lrec/programs.h"

#include <gmock/gmock.h>

namespace pcfc::test {
namespace {

using testing::HasSubstr;

std::string reprint(const std::string& text) {
  return lrec::print(read(text));
}

std::size_t longest_line(const std::string& text) {
  std::size_t longest = 0;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);)
    longest = std::max(longest, line.size());
  return longest;
}

TEST(Print, WrapsLinesAndKeepsChainsFlat) {
  const std::string text = R"(def one : N = 1;

def factorial : N -o N =
  Y (\factorial number.
    copy number as tested, rest in
    ifz tested then erase factorial in erase rest in one
    else copy rest as factor, smaller in mul factor (factorial (pred smaller)));

let <a, b, c> = <1, 2, 3> in <factorial a, lt b c> : N * Bool;
)";
  EXPECT_EQ(reprint(text), text);
}

TEST(Print, RenamesOnlyWhatWouldBeHidden) {
  EXPECT_EQ(reprint(R"(def x = \x. x; \y. copy y as y, z in <(\x. x) y, (\x. x) z>)"),
            "def x : N -o N = \\x. x;\n"
            "\\y. copy y as y1, z in <(\\x1. x1) y1, (\\x2. x2) z> : N -o N * N;\n");
}

TEST(Print, IsSafeForAnyName) {
  const std::string text = R"(def a = \x y. copy D x as p, q in erase q in <p, succ y>; a 1 2)";
  for (const char* name : {"S", "D", "def", "rec", "copy", "as", "erase", "succ", "_", "", "f.1",
                           "1", "x'", "αλφα", "λ"}) {
    lrec::Program program = read(text);
    for (lrec::Variable& variable : program.variables)
      variable.name = name;
    for (lrec::Definition& definition : program.definitions)
      definition.name = name;
    const std::string printed = lrec::print(program);
    EXPECT_EQ(run(printed), "((1, 1), 3)") << printed;
    EXPECT_EQ(reprint(printed), printed);
  }
}

TEST(Print, KeepsTheNameOfAConstantThatIsNotUsed) {
  EXPECT_THAT(reprint(R"(def add = \x. x; add 1)"), HasSubstr("def add :"));
}

TEST(Print, BoundsLinesOnDeepTerms) {
  constexpr std::size_t depth = 40'000;
  for (const std::string& text :
       {repeat("add (", depth) + "0" + repeat(") 1", depth),
        "let x = 0 in " + repeat("let x = S x in ", depth) + "x",
        repeat("ifz 1 then 0 else ", depth) + "0", "<0" + repeat(", 0", depth) + ">",
        repeat("\\x. erase x in ", depth) + "0"}) {
    const std::string printed = reprint(text);
    EXPECT_LE(longest_line(printed), 100);
    EXPECT_LE(printed.size(), 120 * depth);
    EXPECT_TRUE(reprint(printed) == printed) << text.substr(0, 40);
  }
}

TEST(Print, LeavesOutATypeThatIsHugeAsATree) {
  const std::string printed = reprint("def id = \\x. x; id" + repeat(" id", 60));
  EXPECT_LE(printed.size(), 10'000);
  EXPECT_EQ(reprint(printed), printed);
}

TEST(Dot, DrawsAWireForEachVariableAndFillsCopiesAndErasures) {
  const std::string graph = lrec::to_dot(read(R"(\x. copy x as a, b in erase a in b)"));
  EXPECT_THAT(graph, HasSubstr("n2 [label=\"copy\", shape=trapezium, style=filled"));
  EXPECT_THAT(graph, HasSubstr("n4 [label=\"erase\", shape=octagon, style=filled"));
  EXPECT_THAT(graph, HasSubstr("n1 -> n3 [label=\" x\""));
  EXPECT_THAT(graph, HasSubstr("n2 -> n5 [label=\" a\""));
  EXPECT_THAT(graph, HasSubstr("n2 -> n6 [label=\" b\""));
}

} // namespace
} // namespace pcfc::test
