// REC's own engine, and the translation to PCF against it.
#include "pcf/engine/evaluate.h"
#include "pcf/print.h"
#include "rec/rec.h"
#include "support/failure.h"
#include "support/scalar.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <sstream>

namespace pcfc::rec {
namespace {

using support::Strategy;

constexpr const char* diverges = "diverges";

Program read_text(const std::string& text) {
  support::Diagnostics diagnostics;
  return read({"test.rec", text}, diagnostics);
}

pcf::TypedProgram translated(const std::string& text, Strategy strategy) {
  support::Diagnostics diagnostics;
  return to_pcf(read_text(text), strategy, diagnostics);
}

std::string directly(const std::string& text, Strategy strategy, std::ostream* trace = nullptr) {
  support::Stepper stepper({.fuel = 2000, .trace = trace});
  std::ostringstream out;
  try {
    evaluate(read_text(text), strategy, {}, stepper, out);
  } catch (const support::Failure&) {
    return diverges;
  }
  return out.str().substr(0, out.str().size() - 1);
}

/// The PCF program always runs by name.
std::string through_pcf(const std::string& text, Strategy strategy) {
  const pcf::TypedProgram program = translated(text, strategy);
  support::Stepper stepper({.fuel = 20'000});
  std::ostringstream out;
  try {
    pcf::evaluate(program, Strategy::name, {}, stepper, out);
    return support::format_scalar(support::Scalar::integer, support::Natural(out.str()));
  } catch (const support::Failure&) {
    return diverges;
  }
}

void expect_value(const std::string& text, Strategy strategy, const std::string& value) {
  EXPECT_EQ(directly(text, strategy), value) << text;
  EXPECT_EQ(through_pcf(text, strategy), value) << text;
}

TEST(Rec, ArithmeticIsRightForEveryPairOfSigns) {
  for (int a = -3; a <= 3; ++a)
    for (int b = -3; b <= 3; ++b)
      for (const auto& [op, value] :
           {std::pair('+', a + b), std::pair('-', a - b), std::pair('*', a * b)})
        for (const std::string& term : {fmt::format("a {} b", op), fmt::format("a {} {}", op, b),
                                        fmt::format("{} {} b", a, op)}) {
          const std::string constants = fmt::format("a = {} - 0; b = {}; ", a, b);
          expect_value(constants + term, Strategy::name, std::to_string(value));
          expect_value(fmt::format("{}if {} then 1 else 2", constants, term), Strategy::name,
                       value == 0 ? "1" : "2");
        }
}

TEST(Rec, TestsOfAParameterMakeOnlySomeSubtractionsSafe) {
  for (const char* body :
       {"if n then 9 else n - 1", "if n then 9 else n - 2", "if n then n - 1 else 9",
        "if n - 1 then 9 else n - 1", "if n then 9 else if n - 1 then 8 else n - 2",
        "if n then 9 else if n - 2 then 8 else n - 2", "(if n then 9 else 8) * (n - 1)",
        "if n then 9 else n - -1", "if n then 9 else let rec g(n) = n - 1 in g(n - 1)"})
    for (int n = -2; n <= 3; ++n) {
      const std::string text = fmt::format("f(n) = {}; g(x) = x * 3 + 1; g(f({}))", body, n);
      EXPECT_EQ(through_pcf(text, Strategy::name), directly(text, Strategy::name)) << text;
    }
}

TEST(Rec, ByNameAnUnneededArgumentIsNotEvaluated) {
  for (const char* equations : {"f(x, y) = x", "f(x, y) = if x - 1 then x else y",
                                "f(x, y) = g(y, x); g(a, b) = if b - 1 then b else f(a, b)",
                                "f(x, y) = let rec g(w) = x in g(y)"})
    expect_value(fmt::format("never = never; {}; f(3 - 2, never)", equations), Strategy::name, "1");
}

TEST(Rec, OperatorsEvaluateBothSides) {
  for (const char* term :
       {"0 * never", "never * 0", "zero * never", "if never - never then 1 else 1"})
    expect_value(fmt::format("never = never; zero = 0; {}", term), Strategy::name, diverges);
}

TEST(Rec, OnlyByValueEvaluatesUnusedArguments) {
  for (const char* body : {"1", "if x then 1 else y", "let rec g = y in 1",
                           "if x then 1 else f(x, y)", "let rec g(w) = 1 in g(y)"}) {
    const std::string text = fmt::format("never = never; f(x, y) = {}; f(0, never)", body);
    expect_value(text, Strategy::name, "1");
    EXPECT_EQ(directly(text, Strategy::need), "1");
    expect_value(text, Strategy::value, diverges);
  }
}

TEST(Rec, ByValueForcesNothingThatIsNeededAnyway) {
  const std::string text = "f(n, total) = if n then total else f(n - 1, total + n)";
  EXPECT_EQ(pcf::print(translated(text, Strategy::value).syntax),
            pcf::print(translated(text, Strategy::name).syntax));
}

TEST(Rec, NamesAreNeverCaptured) {
  for (const Strategy strategy : {Strategy::name, Strategy::value}) {
    expect_value("force(int_add) = 7; f(f) = if f then 1 else f + f(f - 1) + force(0); f(1)",
                 strategy, "9");
    expect_value("f(x) = let rec g(y) = x - y in let rec h(x) = g(x) in h(1); f(10)", strategy,
                 "9");
  }
}

TEST(Rec, ATraceShowsEachRedex) {
  const auto trace = [](Strategy strategy) {
    std::ostringstream lines;
    directly("f(x) = if x then 0 else 2 * x; f(1 - 3)", strategy, &lines);
    return lines.str();
  };
  EXPECT_EQ(trace(Strategy::name), "1    call    f(1 - 3)\n"
                                   "2    op      1 - 3\n"
                                   "3    if-else if -2 then 0 else 2 * (1 - 3)\n"
                                   "4    op      1 - 3\n"
                                   "5    op      2 * -2\n");
  EXPECT_THAT(trace(Strategy::value),
              ::testing::StartsWith("1    op      1 - 3\n2    call    f(-2)\n"));
}

} // namespace
} // namespace pcfc::rec
