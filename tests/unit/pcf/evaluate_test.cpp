#include "pcf/engine/evaluate.h"
#include "support/failure.h"
#include "unit/pcf/reading.h"

#include <gmock/gmock.h>

#include <sstream>
#include <vector>

namespace pcfc::testing {
namespace {

using support::Strategy;

struct Outcome {
  /// What was printed, then the message of any Failure.
  std::string output;
  std::uint64_t steps;
};

Outcome run(const std::string& text, Strategy strategy,
            support::Stepper::Options options = {.fuel = 10'000},
            const std::vector<std::string>& arguments = {}) {
  support::Stepper stepper(options);
  std::ostringstream out;
  try {
    pcf::evaluate(read_pcf(text), strategy, arguments, stepper, out);
  } catch (const support::Failure& failure) {
    out << failure.what();
  }
  return {out.str(), stepper.steps()};
}

std::string trace(const std::string& text, Strategy strategy) {
  std::ostringstream lines;
  run(text, strategy, {.trace = &lines});
  return lines.str();
}

TEST(Evaluate, EveryStrategyAgreesWhereAllTerminate) {
  const std::string program =
      "Y (fun f n -> cond n 1 (n * f (pred n))) 5\n"
      "let rec even n = n == 0 || odd (n - 1) and odd n = n != 0 && even (n - 1)\n"
      "let (q, r) = (7 / 2, 7 % 0)\n"
      "((even 4, iszero 3), not (iszero 3), q, r, 0 ^ 0, 1 ^ 99999999999999999999, succ)";
  for (const Strategy strategy : {Strategy::name, Strategy::need, Strategy::value})
    EXPECT_EQ(run(program, strategy).output, "120\n((true, 1), true, 3, 7, 1, 1, <fun>)\n");
}

TEST(Evaluate, OnlyByValueEvaluatesWhatIsNotUsed) {
  for (const char* program :
       {"(fun x -> 1) (fix x -> x)", "let x = fix x -> x in 1", "let rec x = x in 1"}) {
    EXPECT_EQ(run(program, Strategy::name).output, "1\n");
    EXPECT_EQ(run(program, Strategy::need).output, "1\n");
    EXPECT_THAT(run(program, Strategy::value).output, ::testing::StartsWith("out of fuel"));
  }
}

TEST(Evaluate, OnlyByNameRepeatsWork) {
  const std::string program = "(fun x -> x + x + x) (succ 1)";
  EXPECT_EQ(run(program, Strategy::name).steps, 6U);
  EXPECT_EQ(run(program, Strategy::need).steps, 4U);
  EXPECT_EQ(run(program, Strategy::value).steps, 4U);
}

TEST(Evaluate, AnUnusedRecursiveResultIsNotComputed) {
  for (const Strategy strategy : {Strategy::name, Strategy::need, Strategy::value})
    EXPECT_EQ(run("rec 1000000 { z => 0 | s p with _ => p }", strategy).steps, 1U);
}

TEST(Evaluate, ATraceShowsEachRedexWithItsVariablesSubstituted) {
  EXPECT_EQ(trace("(fun x -> ifz x then 1 else x) (pred 3)", Strategy::name),
            "1    beta    (fun x -> ifz x then 1 else x) (pred 3)\n"
            "2    pred    pred 3\n"
            "3    ifz-s   ifz 2 then 1 else (pred 3)\n"
            "4    pred    pred 3\n");
  EXPECT_EQ(trace("rec 1 { z => z | s x with y => s y }", Strategy::value),
            "1    rec-s   rec 1 { z => 0 | s x with y => succ y }\n"
            "2    rec-z   rec 0 { z => 0 | s x with y => succ y }\n"
            "3    succ    succ 0\n");
}

TEST(Evaluate, ReadsArgumentsBeforeItPrints) {
  const std::string program = "1; fun flag n -> if flag then n else 0";
  EXPECT_EQ(run(program, Strategy::name, {}, {"true", "7"}).output, "1\n7\n");
  EXPECT_THAT(run(program, Strategy::name, {}, {"7"}).output,
              ::testing::StartsWith("the program takes 2"));
}

TEST(Evaluate, DeepRunsAndLongChainsTakeNoNativeStack) {
  EXPECT_EQ(run("let rec sum n total = ifz n then total else sum (n - 1) (total + 1); sum 300000 0",
                Strategy::need, {})
                .output,
            "300000\n");
}

TEST(Evaluate, RefusesAPowerThatCannotFit) {
  EXPECT_EQ(run("9 ^ 9 ^ 9 ^ 2", Strategy::name).output, "out of memory: a number is too large");
}

} // namespace
} // namespace pcfc::testing
