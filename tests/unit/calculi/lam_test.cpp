#include "unit/calculi/lam_input.h"

#include "calculi/lam/index_list.h"
#include "calculi/lam/lam.h"
#include "calculi/lam/resource_rules.h"

#include <gtest/gtest.h>

#include <sstream>

namespace pcfc::calculi::lam {
namespace {

using namespace calculi::testing;

std::string reprinted(std::string text) {
  return show(LamInput(std::move(text)).term);
}

std::string read_text(std::string text) {
  return show(read(LamInput(std::move(text)).term));
}

std::string to_plain_term_text(std::string text) {
  return show(to_plain_term(LamInput(std::move(text)).term));
}

Outcome normalise(std::string text, support::Stepper::Options options = {}) {
  const LamInput input(std::move(text));
  return run_with(options, [&](support::Stepper& stepper) {
    return show(normal_form(input.term, substitution_rule, stepper));
  });
}

/// The rule at the root, and its result.
std::string step(Rules rules, std::string text) {
  const LamInput input(std::move(text));
  const std::optional<Rewrite> rewrite = rules(input.term);
  return rewrite ? std::string(rewrite->rule) + ": " + show(rewrite->result) : "none";
}

const std::string repeated_help =
    " | a term with an L-type uses each index once: `dup` makes two copies of one";
const std::string missing_help = " | a term with an L-type uses each index once: `era` uses one up";

TEST(LamSyntax, NamesBecomeIndices) {
  EXPECT_EQ(reprinted(R"(λx y z. x z (y z))"), R"(\ \ \ 2 0 (1 0))");
  EXPECT_EQ(reprinted(R"(\x. \x. x)"), R"(\ \ 0)");
  EXPECT_EQ(reprinted(R"(a (\x. b a x) b)"), R"(0 (\ 2 1 0) 1)");
  EXPECT_EQ(reprinted(R"(\dup era. era dup)"), R"(\ \ 0 1)");
}

TEST(LamSyntax, ClosuresBindTighterThanApplication) {
  EXPECT_EQ(reprinted(R"(0 (1[[2]]) ((λ.0){(3 4), 5}[[0]]))"), R"(0 1[[2]] (\ 0){3 4, 5}[[0]])");
}

TEST(LamSyntax, AmongIndicesANameIsAConstant) {
  EXPECT_EQ(check_lam(R"(\ add (succ 0) (succ #12))"), "[]");
  EXPECT_EQ(normalise(R"((\ \ add 1 #2) one)").value, R"(\ add one #2)");
}

TEST(LamSyntax, ReportsWhatIsMalformed) {
  EXPECT_EQ(check_lam(""), "1:1 the program is empty: it has no term");
  EXPECT_EQ(check_lam(R"(\ (0)"),
            "1:5 expected `)`, found the end of the file | 1:3 to go with this `(`");
  EXPECT_EQ(check_lam("0{1, 2"),
            "1:7 expected `}`, found the end of the file | 1:2 to go with this `{`");
  EXPECT_EQ(check_lam(R"(\x x)"), "1:5 expected `.`, found the end of the file");
  EXPECT_EQ(check_lam("dup x. 0"), "1:5 expected an index, found `x`");
  EXPECT_EQ(check_lam("0 #x"), "1:4 expected a number, found `x`");
  EXPECT_EQ(check_lam("0 1_02"), "1:3 this is not an index | an index is a number, and a copy of "
                                 "one adds `_` and binary digits, as in `2_01`");
  EXPECT_EQ(check_lam("99999999999999999999999"),
            "1:1 this index is beyond the limit of 1,000,000,000");
  EXPECT_EQ(check_lam(R"(\x y. x 0)"),
            "1:2 this term mixes names and indices | 1:9 it has an index here | "
            R"(write all of it like `\x y. x`, or all of it like `\ \ 1`)");
  EXPECT_EQ(check_lam("era 0. 1[[0]]"), "1:9 a resource term cannot hold an explicit substitution"
                                        " | 1:1 this makes it a resource term");
}

TEST(LamSyntax, KeepsToTheLimitOnNesting) {
  for (const std::string_view level : {"(", "\\ ", "0 ", "era 0. ", "0{"})
    EXPECT_NE(check_lam(repeat(level, 100'010) + "0").find("limit of 100,000"), std::string::npos);
  EXPECT_NE(check_lam("0" + repeat("[[0]]", 100'010)).find("limit of 100,000"), std::string::npos);
}

TEST(LTypes, Example1) {
  EXPECT_EQ(check_lam(R"(\ 0 5 2)"), "[1, 4]");
  EXPECT_EQ(check_lam("1 0"), "[0, 1]");
  EXPECT_EQ(check_lam(R"(\ 1 0)"), "[0]");
  EXPECT_EQ(check_lam(R"(\ \ 1 0)"), "[]");
  EXPECT_EQ(check_lam("2 0 (1 0)"),
            "1:8 index 0 is repeated | 1:3 it also occurs here" + repeated_help);
  EXPECT_EQ(check_lam(R"(\ \ 0)"), R"(1:1 index 0 is missing from the body of `\`)" + missing_help);
}

TEST(LTypes, Example2) {
  const auto split = [](std::uint64_t i) {
    IndexList list;
    for (const std::uint64_t n : {0, 2, 3, 4})
      EXPECT_FALSE(list.merge(IndexList({n})));
    IndexList below = list.take_below(i);
    return std::pair(below, list);
  };
  EXPECT_EQ(print(split(3).first.indices()), "[0, 2]");
  EXPECT_EQ(print(split(3).second.indices()), "[3, 4]");
  EXPECT_EQ(print(split(4).first.indices()), "[0, 2, 3]");
  EXPECT_EQ(print(split(4).second.indices()), "[4]");
  IndexList up = split(3).second;
  up.increment();
  EXPECT_EQ(print(up.indices()), "[4, 5]");
  IndexList down = split(3).second;
  down.decrement();
  EXPECT_EQ(print(down.indices()), "[2, 3]");
}

TEST(LTypes, Example3) {
  EXPECT_EQ(read_text(R"(\x. y)"), R"(\ era 0. 1)");
  EXPECT_EQ(read_text(R"(\x. x (\y. x y))"), R"(\ dup 0. 0_0 (\ 1_1 0))");
  EXPECT_EQ(read_text(R"(\x y. x y)"), R"(\ \ 1 0)");
}

TEST(LTypes, Example4) {
  EXPECT_EQ(check_lam("2 0_0 (1 0_1)"), "[0_0, 0_1, 1, 2]");
  EXPECT_EQ(check_lam("dup 0. 2 0_0 (1 0_1)"), "[0, 1, 2]");
  EXPECT_EQ(check_lam("era 0. 1"), "[0, 1]");
  EXPECT_EQ(check_lam(R"((\ \ \ dup 0. 2 0_0 (1 0_1)) (\ \ era 0. 1))"), "[]");
}

TEST(LTypes, Examples5And6) {
  const std::string right = R"(\ dup 0. dup 0_1. 0_0 0_10 0_11)";
  const std::string left = R"(\ dup 0. dup 0_0. 0_00 0_01 0_1)";
  EXPECT_EQ(step(resource_rule, right.substr(2)), "dup-dup1: " + left.substr(2));
  EXPECT_EQ(to_plain_term_text(right), R"(\ 0 0 0)");
  // Example 6 writes the second `dup` outside the application, where Definition 14 does not put
  // it. The two are one AppL step apart.
  const std::string normal = R"(\ dup 0. (dup 0_0. 0_00 0_01) 0_1)";
  EXPECT_EQ(read_text(R"(\ 0 0 0)"), normal);
  EXPECT_EQ(show(resource_normal_form(LamInput(left).term)), normal);
  for (const std::string& antecedent :
       {left, right, std::string(R"(\ dup 0. dup 0_0. 0_01 0_00 0_1)"),
        std::string(R"(\ dup 0. dup 0_1. 0_11 0_10 0_0)")}) {
    EXPECT_EQ(check_lam(antecedent), "[]");
    EXPECT_EQ(to_plain_term_text(antecedent), R"(\ 0 0 0)");
  }
}

TEST(LTypes, TheBestiary) {
  const std::pair<std::string, std::string> terms[] = {
      {R"(\x. x)", R"(\ 0)"},
      {R"(\x y. x)", R"(\ \ era 0. 1)"},
      {R"(\x y. y)", R"(\ era 0. \ 0)"},
      {R"(\x y z. x z (y z))", R"(\ \ \ dup 0. 2 0_0 (1 0_1))"},
      {R"(\f x. f (f x))", R"(\ \ dup 1. 1_0 (1_1 0))"},
      {R"(\f. (\x. f (x x)) (\x. f (x x)))",
       R"(\ dup 0. (\ 1_0 (dup 0. 0_0 0_1)) (\ 1_1 (dup 0. 0_0 0_1)))"},
  };
  for (const auto& [plain, resource] : terms) {
    EXPECT_EQ(read_text(plain), resource);
    EXPECT_EQ(check_lam(resource), "[]");
    EXPECT_EQ(to_plain_term_text(resource), reprinted(plain));
  }
}

TEST(LTypes, TheBestiarysFourFives) {
  for (const std::string five : {
           R"(\ \ dup 1. dup 1_0. dup 1_00. dup 1_000. 1_0000 (1_0001 (1_001 (1_01 (1_1 0)))))",
           R"(\ \ dup 1. dup 1_0. dup 1_00. 1_000 (1_001 (1_01 (dup 1_1. 1_10 (1_11 0)))))",
           R"(\ \ dup 1. dup 1_0. 1_00 (1_01 (dup 1_1. dup 1_10. 1_100 (1_101 (1_11 0)))))",
           R"(\ \ dup 1. dup 1_0. dup 1_00. 1_000 (dup 1_001. 1_0010 (1_0011 (1_01 (1_1 0)))))",
       }) {
    EXPECT_EQ(check_lam(five), "[]");
    EXPECT_EQ(to_plain_term_text(five), R"(\ \ 1 (1 (1 (1 (1 0)))))");
  }
}

TEST(LTypes, ExplicitSubstitutions) { // Definition 5
  EXPECT_EQ(check_lam("(0 2 3)[[2]]"), "[0, 3, 4]");
  EXPECT_EQ(check_lam("(0 2 3){5, 2}"), "[0, 2, 7]");
  EXPECT_EQ(check_lam("(0 3){5, 2}"), "[0, 2]");
  EXPECT_EQ(check_lam("(0 1){0, 0}"),
            "1:7 index 0 is repeated | 1:4 it also occurs here" + repeated_help);
  // What is dropped must be well formed all the same.
  EXPECT_EQ(check_lam("1{2 2, 0}"),
            "1:5 index 2 is repeated | 1:3 it also occurs here" + repeated_help);
}

TEST(LTypes, NamesTheIndexAtFault) {
  EXPECT_EQ(check_lam(R"(\x. x x)"),
            "1:7 index 0 is repeated, here written `x` | 1:5 it also occurs here" + repeated_help);
  EXPECT_EQ(check_lam(R"(\x y. x)"), "1:4 index 0 is missing from the body of `y`" + missing_help);
  EXPECT_EQ(check_lam(R"(\ era 0. 0)"),
            "1:10 index 0 is repeated | 1:7 it also occurs here" + repeated_help);
  EXPECT_EQ(check_lam("dup 0. 0_0 0_1 0"),
            "1:16 index 0 is repeated | 1:5 it also occurs here" + repeated_help);
  EXPECT_EQ(check_lam("dup 3. 3_0"), "1:5 index 3_1 is missing from the body of this `dup` | "
                                     "use both copies, or erase one with `era`");
  EXPECT_EQ(check_lam(R"(\ 0 0_1)"),
            "1:5 no `dup` makes index 0_1 | 1:1 this binder gives only index 0 itself");
}

TEST(LTypes, ADeepTermIsTypedAndRead) {
  std::string text = repeat("\\ ", 40'000) + "0";
  for (unsigned n = 1; n < 40'000; ++n)
    text += " " + std::to_string(n);
  EXPECT_EQ(check_lam(text), "[]");
  EXPECT_TRUE(read_text(text) == text);
}

TEST(LTypes, ReadRefusesPathsBeyondTheLimit) {
  EXPECT_THROW(read(LamInput(repeat("0 ", 50'000)).term), support::Failure);
}

TEST(ExplicitSubstitutions, EachRuleOfFigure6) {
  const auto rule = [](std::string text) { return step(substitution_rule, std::move(text)); };
  EXPECT_EQ(rule(R"((\ 1) 2)"), "B: 1{2, 0}");
  EXPECT_EQ(rule("(1 2)[[3]]"), "App[]: 1[[3]] 2[[3]]");
  EXPECT_EQ(rule("(1 2){4, 3}"), "App{}: 1{4, 3} 2{4, 3}");
  EXPECT_EQ(rule(R"((\ 1)[[3]])"), R"(Lambda[]: \ 1[[4]])");
  EXPECT_EQ(rule(R"((\ 1){7, 3})"), R"(Lambda{}: \ 1{7, 4})");
  EXPECT_EQ(rule("0{7, 0}"), "FVar{}: 7");
  EXPECT_EQ(rule("3{7, 0}"), "RVar{}: 2");
  EXPECT_EQ(rule("0{7, 2}"), "FVarLift{}: 0");
  EXPECT_EQ(rule("3{7, 2}"), "RVarLift{}: 2{7, 1}[[0]]");
  EXPECT_EQ(rule("0[[2]]"), "FVarLift[]: 0");
  EXPECT_EQ(rule("3[[2]]"), "RVarLift[]: 2[[1]][[0]]");
  EXPECT_EQ(rule("3[[0]]"), "VarShift[]: 4");
  EXPECT_EQ(rule("3[[0]][[0]]"), "none");
}

TEST(ExplicitSubstitutions, SKTakesThreeContractions) {
  std::ostringstream trace;
  EXPECT_EQ(normalise(R"((\ \ \ 2 0 (1 0)) (\ \ 1))", {.trace = &trace}).value, R"(\ \ 0)");
  std::istringstream lines(trace.str());
  unsigned contractions = 0;
  for (std::string line; std::getline(lines, line);)
    contractions += line.find(" B ") != std::string::npos ? 1 : 0;
  EXPECT_EQ(contractions, 3U);
}

TEST(ExplicitSubstitutions, OutermostFirstDropsADivergingArgument) {
  EXPECT_EQ(normalise(R"((\x y. y) ((\x. x x) (\x. x x)))").value, R"(\ 0)");
  EXPECT_EQ(normalise(R"((\x. x x) (\x. x x))", {.fuel = 1000}).failure,
            "out of fuel after 1000 steps");
}

TEST(ExplicitSubstitutions, StopsWhenInterrupted) {
  const std::atomic<bool> interrupted = true;
  EXPECT_EQ(normalise(R"((\x. x x) (\x. x x))", {.interrupted = &interrupted}).value, std::nullopt);
}

TEST(ExplicitSubstitutions, AContextMayGrowDeeperThanAnySource) {
  EXPECT_EQ(normalise("150000[[150000]]").value, "150001");
}

TEST(Resources, EachRuleOfFigure7) {
  const auto rule = [](std::string text) { return step(resource_rule, std::move(text)); };
  EXPECT_EQ(rule(R"(\ era 2_1. 0)"), R"(lam-era: era 1_1. \ 0)");
  EXPECT_EQ(rule(R"(dup 0. \ 0 1_0 1_1)"), R"(dup-lam: \ dup 1. 0 1_0 1_1)");
  EXPECT_EQ(rule("(era 0. 1) 2"), "AppL-era: era 0. 1 2");
  EXPECT_EQ(rule("1 (era 0. 2)"), "AppR-era: era 0. 1 2");
  EXPECT_EQ(rule("dup 0. 0_0 0_1 1"), "AppL-dup: (dup 0. 0_0 0_1) 1");
  EXPECT_EQ(rule("dup 0. 1 (0_0 0_1)"), "AppR-dup: 1 (dup 0. 0_0 0_1)");
  EXPECT_EQ(rule("era 0. era 1. 2"), "era-era: era 1. era 0. 2");
  EXPECT_EQ(rule(R"(dup 0. era 0_1. \ 0 1_0)"), R"(era-dup1: \ 0 1)");
  EXPECT_EQ(rule("dup 0. era 0_0. dup 0_1. 0_10 0_11"), "era-dup0: dup 0. 0_0 0_1");
  EXPECT_EQ(rule("dup 0. era 1. 0_0 0_1"), "era-dup: era 1. dup 0. 0_0 0_1");
  EXPECT_EQ(rule("dup 1. dup 0. 0_0 1_0 (0_1 1_1)"), "dup-dup2: dup 0. dup 1. 0_0 1_0 (0_1 1_1)");
}

TEST(Resources, TheSideConditionsHold) {
  for (const std::string text :
       {R"(\ era 0. 1)", "dup 0. 0_0 0_1", "era 1. era 0. 2", "era 0_0. era 0_1. 2",
        "dup 0. dup 0_0. 0_00 (0_01 0_1)", "dup 0. dup 1. 0_0 1_0 (0_1 1_1)"})
    EXPECT_EQ(step(resource_rule, text), "none") << text;
}

TEST(Resources, AFreeIndexBesideItsOwnCopyIsNotRewritten) {
  LamInput input("0_00 (dup 0. era 0_1. 0_0)");
  EXPECT_EQ(input.rejection([&] {
    check_renamable(l_type(input.term, input.source, input.diagnostics), input.diagnostics);
  }),
            "1:1 cannot normalise a term in which both `0` and its copy `0_00` are free"
            " | 1:11 renaming the copies of this index would change the L-type");
}

} // namespace
} // namespace pcfc::calculi::lam
