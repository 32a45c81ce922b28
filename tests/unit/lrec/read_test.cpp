#include "lrec/print.h"
#include "unit/lrec/programs.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <iostream>

namespace pcfc::test {
namespace {

using testing::HasSubstr;

/// They are also written out, for message_coverage.py.
std::string errors(const std::string& text, const char* name = "test.lrec") {
  support::Diagnostics diagnostics;
  EXPECT_THROW(lrec::read({name, text}, diagnostics), support::Rejected);
  std::string all = describe(text, diagnostics);
  std::cout << all;
  return all;
}

std::string signatures(const std::string& text) {
  support::Diagnostics diagnostics;
  std::string all;
  for (const auto& [name, type] : lrec::read({"test.lrec", text}, diagnostics).signatures)
    all += fmt::format("{} : {}\n", name, type);
  return all;
}

TEST(Read, NamesEachMistakeInTheShapeOfJson) {
  const auto result = [](const std::string& term) {
    return R"({"results": [{"term": )" + term + "}]}";
  };
  for (const auto& [text, message] : std::initializer_list<std::pair<std::string, const char*>>{
           {"{,}", "this is not JSON"},
           {"[]", "is an object"},
           {R"({"version": 2})", "`version` must be 1"},
           {R"({"results": 1})", "`results` must be a list of objects"},
           {R"({"types": [{"kind": "arrow"}]})", "`parts` must be a list of two types"},
           {R"({"types": [{"kind": "arrow", "parts": [0, 0]}]})", "the earlier `types`"},
           {result("1"), "`term` must be an object"},
           {result("{}"), "`kind` must be a string"},
           {result(R"({"kind": "s"})"), "`kind` must be one of"},
           {result(R"({"kind": "S"})"), "`parts` must be a list of 1 object in a `S`"},
           {result(R"({"kind": "variable"})"), "`id` must be a whole number"},
           {result(R"({"kind": "variable", "id": 0})"), "around this one binds"},
           {result(R"({"kind": "numeral", "value": "-1"})"), "a string of digits"},
           {result(R"({"kind": "reference", "name": "f"})"), "an earlier definition"},
           {result(R"({"kind": "constant", "name": "f"})"), "a predefined name"},
           {result(R"({"kind": "constant", "name": "put", "source": "1"})"), "in quotes"}})
    EXPECT_THAT(errors(text, "test.lrec.json"), HasSubstr(message));
}

TEST(Read, InfersMostGeneralTypes) {
  EXPECT_EQ(signatures(R"(def swap = \p. let <a, b> = p in <b, a>;
                          def compose = \f g x. f (g x);
                          def only : N -o 'a = \x. x;
                          swap <1, only>; lt 1 2 : Bool; \x. x)"),
            "swap : 'a * 'b -o 'b * 'a\n"
            "compose : ('a -o 'b) -o ('c -o 'a) -o 'c -o 'b\n"
            "only : N -o N\n"
            " : (N -o N) * N\n"
            " : Bool\n"
            " : N -o N\n");
}

TEST(Read, InstantiatesADefinitionOnceForEachType) {
  EXPECT_EQ(lrec::print(read(R"(def I = \x. x; def unused = I; I I (I 1))")),
            "def I : (N -o N) -o N -o N = \\x. x;\n"
            "def I_1 : N -o N = \\x. x;\n"
            "def unused : N -o N = I_1;\n"
            "I I_1 (I_1 1) : N;\n");
}

TEST(Read, TakesTheLastDefinitionIfThereIsNoResult) {
  EXPECT_EQ(run("def a = 1; def b : Bool * Int = <a, 3>"), "(false, -2)");
}

TEST(Read, ReadsThePapersSymbols) {
  EXPECT_EQ(run("def f : N ⊗ N ⊸ N = λp. let ⟨a, b⟩ = p in add a b; f ⟨1, 2⟩"), "3");
}

TEST(Read, ReadsLongTuples) {
  EXPECT_EQ(run("let <a, b, c, d> = <1, 2, 3, 4> in <d, <c, b>, a>"), "(4, (3, 2), 1)");
}

TEST(Read, LetsAFileRedefineDerivedForms) {
  EXPECT_EQ(run(R"(def copy = \x. <x, 0>; def erase = 5; def succ = \n. succ (succ n);
                   copy (succ erase); (\then as. <as, then>) 1 2)"),
            "(7, 0); (2, 1)");
}

TEST(Read, ShowsBothUsesOfAVariable) {
  EXPECT_EQ(errors("\\x. <x, <x, x>>"),
            "1:10: the variable `x` is used twice\n"
            "1:6: note: it is first used here\n"
            "help: a variable is used exactly once, so copy it: `copy x as x1, x2 in …`\n");
}

TEST(Read, ShowsTheBinderOfAnUnusedVariable) {
  EXPECT_EQ(errors("\\kept lost. kept"),
            "1:7: the variable `lost` is never used\n"
            "help: a variable is used exactly once, so erase it: `erase lost in …`\n");
}

TEST(Read, WantsBothBranchesToUseTheSameVariables) {
  EXPECT_EQ(run(R"((\x. ifz 1 then x else S x) 4)"), "5");
  EXPECT_THAT(errors("\\x. ifz 0 then x else 1"),
              HasSubstr("1:23: this branch does not use the variable `x`\n"
                        "1:16: note: the other branch uses it here"));
  EXPECT_THAT(errors("\\x. ifz 0 then 1 else x"), HasSubstr("1:16: this branch does not use"));
  EXPECT_THAT(errors("\\x. <ifz 0 then x else x, x>"), HasSubstr("1:27: the variable `x` is used"));
}

TEST(Read, SaysWhereBothTypesCameFrom) {
  EXPECT_EQ(errors("let p = <1, 2> in\nsucc p"),
            "2:6: this argument has type `N * N`, but `N` is expected\n"
            "1:9: note: `N * N` comes from here\n"
            "2:1: note: `N` is expected because of this\n");
}

TEST(Read, RejectsAnInfiniteType) {
  EXPECT_THAT(errors(R"(\f. copy f as g, h in g h)"), HasSubstr("a type contains itself"));
}

TEST(Read, ReportsEveryItemInOrder) {
  EXPECT_THAT(errors("def a = 1 2;\ndef b = (;\n\\x. b a;\nb nothing"),
              testing::ContainsRegex("^1:9: this applied term.*\n2:10: expected a term.*\n"
                                     "3:2: the variable `x`.*\n4:3: `nothing` is not defined\n$"));
}

TEST(Read, ExplainsEachMistake) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"-- nothing", "the file is empty"},
      {"def double = 2; duoble", "did you mean `double`?"},
      {"def f = \\x. f x", "cannot refer to itself"},
      {"I 1", "def I = \\x. x;"},
      {"fun x -> x", "an abstraction is written"},
      {"if 1 then 2 else 3", "a conditional is written"},
      {"fix", "a fixed point is written"},
      {"true", "true is 0"},
      {"false", "false is 1"},
      {"μ", "the minimiser is written `mu`"},
      {"put \"{\" 1", "this text has a stray `{`"},
      {"put 1", "expected a string"},
      {"def f x = x", "a `def` has no parameters"},
      {"def a = 1\ndef b = 2", "2:1: expected `;`"},
      {"def a = 1\n\\x. x", "put `;` before it"},
      {"succ = 1", "a definition is written"},
      {"1 + 2", "L_rec has no operators"},
      {"\\x : N. x", "a parameter's type is inferred"},
      {"\\x x", "expected `.`"},
      {"S S 0", "an argument that starts with `S` needs brackets"},
      {"Y \\x. x", "an argument that starts with `\\` needs brackets"},
      {"rec <1, 0> 0 succ;", "`rec` takes four operands"},
      {"S;", "`S` takes one operand"},
      {"(1, 2)", "a pair is written `<a, b>`"},
      {"(1;", "1:1: note: to go with this `(`"},
      {"<1>", "expected `,`"},
      {"let <a, b> = <1, 2>;", "expected `in`"},
      {"ifz 0 then 1;", "expected `else`"},
      {"copy 1 in 2", "expected `as`"},
      {"succ : N -> N", "the linear arrow is `-o`"},
      {"1 : nat", "the types are `N`"},
      {"S succ", "the operand of `S` has type `N -o N`"},
      {"let <a, b> = 1 in add a b", "the subject of this `let` has type `N`"},
      {"rec 1 0 succ unpack", "the counter of this `rec`"},
      {"rec <1, 0> <0, 0> succ unpack", "the step of this `rec`"},
      {"rec <1, 0> 0 succ succ", "the update of this `rec`"},
      {"ifz succ then 0 else 1", "the test of this `ifz`"},
      {"ifz 0 then 0 else succ", "this branch has type"},
      {"def f : N = succ", "this definition has type `N -o N`, but `N` is expected"},
      {"<1, succ> : 'a * 'a", "this result has type"},
  };
  for (const auto& [text, message] : mistakes)
    EXPECT_THAT(errors(text), HasSubstr(message)) << text;
}

TEST(Read, KeepsToTheNestingLimit) {
  EXPECT_EQ(run(repeat("(", 99'000) + "7" + repeat(")", 99'000)), "7");
  const std::string limit = "limit of 100,000 levels";
  EXPECT_THAT(errors(repeat("(", 100'001) + "7" + repeat(")", 100'001)), HasSubstr(limit));
  EXPECT_THAT(errors("M" + repeat(" 0", 100'001)), HasSubstr(limit));
  EXPECT_THAT(errors("<0" + repeat(", 0", 100'001) + ">"), HasSubstr(limit));
  EXPECT_THAT(errors("M : N" + repeat(" * N", 100'001)), HasSubstr(limit));
}

TEST(Read, SharesTypes) {
  EXPECT_EQ(run("def id = \\x. x; id" + repeat(" id", 60) + " 3"), "3");
}

TEST(Read, RefusesAHugeType) {
  EXPECT_THAT(errors("def f = \\x. <x, 0>;" + repeat("def f = \\x. f (f x);", 22)),
              HasSubstr("limit of 1,000,000 nodes"));
}

TEST(Read, RefusesInstancesThatAreTooLargeTogether) {
  EXPECT_THAT(errors("def f = \\x. erase x in " + repeat("S (", 5000) + "0" + repeat(")", 5000) +
                     ";" + repeat("def f = \\x. copy x as a, b in add (f <a, 0>) (f <0, b>);", 12)),
              HasSubstr("limit of 10,000,000 nodes"));
}

TEST(Read, RefusesTooManyInstances) {
  EXPECT_THAT(errors("def f = \\x. erase x in 0;" +
                     repeat("def f = \\x. copy x as a, b in add (f <a, 0>) (f <0, b>);", 21)),
              HasSubstr("limit of 1,000,000 instances"));
}

} // namespace
} // namespace pcfc::test
