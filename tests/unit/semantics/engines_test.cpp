#include "support/utf8.h"
#include "unit/lrec/programs.h"

#include <gmock/gmock.h>

namespace pcfc::test {
namespace {

using semantics::Engine;
using semantics::Options;
using support::Strategy;
using testing::HasSubstr;

constexpr std::array every_engine{
    Options{Engine::machine, Strategy::name},  Options{Engine::machine, Strategy::value},
    Options{Engine::machine, Strategy::need},  Options{Engine::natural, Strategy::name},
    Options{Engine::natural, Strategy::value}, Options{Engine::reduce, Strategy::name}};

std::string trace(const std::string& text, Options options) {
  std::ostringstream lines;
  std::ostringstream out;
  support::Stepper stepper({.fuel = usual_fuel, .trace = &lines});
  semantics::evaluate(read(text), options, {}, stepper, out);
  return lines.str();
}

/// The names of the rules that a run uses, in order.
std::string rules(const std::string& text, Options options) {
  std::istringstream lines(trace(text, options));
  std::string names;
  for (std::string number, name, state; lines >> number >> name && std::getline(lines, state);)
    names += (names.empty() ? "" : " ") + name;
  return names;
}

std::uint64_t steps(const std::string& text, Options options = {}) {
  std::ostringstream out;
  support::Stepper stepper;
  semantics::evaluate(read(text), options, {}, stepper, out);
  return stepper.steps();
}

const std::string one_turn = R"(def I = \x. x; let <n, u> = <1, 5> in rec <n, 0> u I I)";

TEST(Machine, ShowsTheStatesOfTable6) {
  EXPECT_EQ(trace(one_turn, {}), "1    let     <1, 5> | LET(n, u, rec <n, 0> u I I) : []\n"
                                 "2    pair1   rec <1, 0> 5 I I | []\n"
                                 "3    rec     <1, 0> | REC(5, I, I) : []\n"
                                 "4    pair2   1 | REC'(0, 5, I, I) : []\n"
                                 "5    succ    I | rec (I <0, 0>) 5 I I : []\n"
                                 "6    abs     rec (I <0, 0>) 5 I I | []\n"
                                 "7    rec     I <0, 0> | REC(5, I, I) : []\n"
                                 "8    app     I | <0, 0> : REC(5, I, I) : []\n"
                                 "9    abs     <0, 0> | REC(5, I, I) : []\n"
                                 "10   pair2   0 | REC'(0, 5, I, I) : []\n"
                                 "11   zero    5 | []\n");
}

TEST(Machine, NumbersVariablesOfOneNameInATrace) {
  EXPECT_THAT(trace(R"((\x. copy x as x, y in <x, y>) 0)", {}), HasSubstr("LET(x1, y, <x1, y>)"));
}

TEST(Machine, TakesExponentialTimeOverPredByNameButNotByNeed) {
  EXPECT_EQ(steps("pred 8"), 16'290);
  EXPECT_LT(steps("pred 16", {Engine::machine, Strategy::need}), 20'000);
}

TEST(Machine, SharesDefinitionsByNeed) {
  const std::string doubling = "def a = 0;" + repeat("def a = add a a;", 40);
  EXPECT_EQ(run(doubling, {Engine::machine, Strategy::need}), "0");
}

TEST(Engines, EvaluateArgumentsFirstByValue) {
  for (const Engine engine : {Engine::machine, Engine::natural})
    for (const char* text :
         {R"((\x. erase x in 1) (Y succ))", "cond 0 1 (Y succ)",
          "let <a, b> = <1, Y succ> in erase b in a", R"(Y (\x. erase x in 1))"}) {
      EXPECT_EQ(run(text, {engine, Strategy::name}), "1");
      EXPECT_EQ(run(text, {engine, Strategy::value}), diverges) << text;
    }
}

TEST(Engines, NameThePapersRules) {
  EXPECT_EQ(rules(one_turn, {Engine::natural}),
            "Let Val App App Val Val Val Val Rec2 App Val App Val Val Val Rec1 Val");
  EXPECT_EQ(rules(one_turn, {Engine::reduce}), "Let Rec_S Beta Beta Rec_0");
  EXPECT_EQ(rules(R"(iter 1 0 (\x. x))", {Engine::reduce}), "Iter_S Beta Iter_0");
  EXPECT_EQ(rules(R"(mu 1 0 (\n. iter n 0 (\x. x)))", {Engine::reduce}),
            "Mu_S Beta Iter_S Beta Iter_0 Mu_0");
  EXPECT_EQ(rules(R"((\f. f 0 (\x. x)) (iter 0))", {Engine::reduce}), "Beta Beta Beta Iter_0");
}

TEST(Reduce, WaitsUntilTermsAreClosed) {
  for (const char* normal :
       {R"(\x. (\y. y) x)", R"(\x. let <a, b> = <x, 0> in <b, a>)", R"(\f. iter 1 0 f)",
        R"(\t. rec <0, t> 0 (\x. x) (\x. x))", R"(\w. rec <1, 0> 0 (\x. x) w)",
        R"(\f. rec <0, 0> 0 f (\x. x))", R"(\u. mu 1 u (\x. x))", R"(\t. mu (S t) 0 (\x. x))"})
    EXPECT_EQ(steps(normal, {Engine::reduce}), 0) << normal;
}

TEST(Reduce, WorksUnderBinders) {
  EXPECT_EQ(trace(R"(\u. (\y. <y, u>) 1)", {Engine::reduce}), "1    Beta    \\u. <1, u>\n");
  EXPECT_EQ(rules(R"(\t u. iter (S t) u (\x. x))", {Engine::reduce}), "Iter_S");
}

TEST(Engines, PrintValuesByTheirAnnotations) {
  for (const Options options : every_engine)
    EXPECT_EQ(
        run("<0, <1, 3>, succ, 18446744073709551616> : Bool * (Bool * Int) * 'f * N", options),
        "(true, (false, -2), <fun>, 18446744073709551616)");
}

TEST(Engines, ApplyTheLastResultToArguments) {
  std::ostringstream out;
  support::Stepper stepper;
  semantics::evaluate(read("succ; sub"), {}, std::vector<support::Natural>{7, 2}, stepper, out);
  EXPECT_EQ(out.str(), "<fun>\n5\n");
}

TEST(Engines, SayWhichStrategiesTheyLack) {
  for (const Options options :
       {Options{Engine::natural, Strategy::need}, Options{Engine::reduce, Strategy::value}})
    EXPECT_THAT([&] { run("0", options); },
                testing::ThrowsMessage<support::Failure>(HasSubstr("has no strategy")));
}

TEST(Engines, KeepTraceLinesShort) {
  for (const Options options : every_engine) {
    std::istringstream lines(trace("mod 3 2", options));
    for (std::string line; std::getline(lines, line);)
      ASSERT_LE(support::count_characters(line), 100) << line;
  }
}

TEST(Engines, RunDeep) {
  const std::string deep = R"(iter 100000 <0, 0> (\p. let <a, b> = p in <S a, b>))";
  for (const Options options : every_engine)
    EXPECT_EQ(run(deep, options, 10'000'000), "(100000, 0)");
}

} // namespace
} // namespace pcfc::test
