// Each derived form against its meaning, by running its expansion.
#include "lrec/expansion/expand.h"

#include "lrec/print.h"
#include "unit/lrec/programs.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

namespace pcfc::test {
namespace {

/// `partial` is at least 2, and no more is known. `head` tells S t from 0, and looks no further.
const std::string prelude = R"(def omega = Y (\x. x); def partial = S (S omega);
                               def infinity = Y (\x. S x); def head = \n. cond n 0 1;
                               def tail = \n. natrec n 0 (\t r. erase r in t);)";

std::string value(const std::string& term) {
  return run(prelude + term, {}, 20'000);
}

TEST(Expand, ComputesArithmetic) {
  for (unsigned m = 0; m <= 7; ++m)
    for (unsigned n = 0; n <= 4; ++n) {
      support::Natural power;
      mpz_ui_pow_ui(power.get_mpz_t(), m % 4, n);
      EXPECT_EQ(run(fmt::format("<add {0} {1}, sub {0} {1}, mul {0} {1}, div {0} {1}, mod {0} {1},"
                                " pow {2} {1}, eq {0} {1}, lt {0} {1}, succ {0}, pred {1},"
                                " iszero {1}>",
                                m, n, m % 4)),
                fmt::format("({}, {}, {}, {}, {}, {}, {}, {}, {}, {}, {})", m + n,
                            m > n ? m - n : 0, m * n, n == 0 ? 0 : m / n, n == 0 ? m : m % n,
                            power.get_str(), m == n ? 0 : 1, m < n ? 0 : 1, m + 1,
                            n == 0 ? 0 : n - 1, n == 0 ? 0 : 1));
    }
}

TEST(Expand, ComputesSignedArithmetic) {
  const auto code = [](int integer) { return integer < 0 ? (-2 * integer) - 1 : 2 * integer; };
  for (int m = -3; m <= 3; ++m) {
    int power = 1;
    for (int n = -2; n <= 2; ++n) {
      power *= n > 0 ? m : 1;
      EXPECT_EQ(run(fmt::format("<iadd {0} {1}, isub {0} {1}, imul {0} {1}, idiv {0} {1},"
                                " imod {0} {1}, ipow {0} {1}, ilt {0} {1}>",
                                code(m), code(n))),
                fmt::format("({}, {}, {}, {}, {}, {}, {})", code(m + n), code(m - n), code(m * n),
                            code(n == 0 ? 0 : m / n), code(n == 0 ? m : m % n), code(power),
                            m < n ? 0 : 1));
    }
  }
}

TEST(Expand, EvaluatesEachOperandOfArithmeticOnce) {
  EXPECT_EQ(run(repeat("mod (div (mul (sub (add (", 20) + "3" + repeat(") 2) 1) 2) 2) 5", 20)),
            "3");
}

TEST(Expand, EvaluatesOperandsCompletelyBeforeGivingAnything) {
  for (const char* bad : {"omega", "partial", "infinity"}) {
    for (const char* operation : {"add", "sub", "mul", "div", "mod", "pow", "eq", "lt", "iadd",
                                  "isub", "imul", "idiv", "imod", "ipow", "ilt"})
      for (const char* good : {"0", "1", "3"}) {
        for (const std::string& call : {fmt::format("head ({} {} {})", operation, bad, good),
                                        fmt::format("head ({} {} {})", operation, good, bad)})
          EXPECT_EQ(value(call), diverges) << call;
      }
    EXPECT_EQ(value(fmt::format("head (pred {})", bad)), diverges);
    EXPECT_EQ(value(fmt::format("head (iszero {})", bad)), diverges);
  }
}

TEST(Expand, MakesSuccStrictInTheHeadOnly) {
  EXPECT_EQ(value("head (succ omega)"), diverges);
  EXPECT_EQ(value("head (tail (succ partial))"), "1");
  EXPECT_EQ(value("head (tail (tail (succ partial)))"), diverges);
}

TEST(Expand, MakesConditionalsLookAtTheHeadOnly) {
  EXPECT_EQ(value("<cond 0 1 omega, cond partial omega 2, cond infinity omega succ 2>"),
            "(1, 2, 3)");
  EXPECT_EQ(value(R"((\a b. ifz partial then sub a b else ifz 0 then erase a in b else add b a)
                     omega 4)"),
            "4");
  EXPECT_EQ(value("cond omega 1 1"), diverges);
  EXPECT_EQ(value("ifz omega then 1 else 1"), diverges);
}

TEST(Expand, MakesTheRecursorsLazy) {
  EXPECT_EQ(value("natrec 4 1 (\\t r. mul (S t) r)"), "24");
  EXPECT_EQ(value("natrec (S omega) omega (\\t r. erase t in erase r in 7)"), "7");
  EXPECT_EQ(value("<head (tail partial), head (tail (tail infinity)), natrec 0 5 omega>"),
            "(1, 1, 5)");
  EXPECT_EQ(value("head (tail (tail partial))"), diverges);
  EXPECT_EQ(value("<iter 0 5 omega, head (iter partial omega (\\x. S x))>"), "(5, 1)");
}

TEST(Expand, GivesMuItsTwoRules) {
  EXPECT_EQ(value("<mu 0 4 omega, mu partial 2 (sub 5), head (mu 1 omega (\\x. erase x in 0))>"),
            "(4, 5, 1)");
  EXPECT_EQ(value("head (mu 1 0 succ)"), diverges);
}

TEST(Expand, EvaluatesNoComponent) {
  EXPECT_EQ(
      value("<fst <1, omega>, snd <omega, 2>, erase omega in 3, let x = omega in erase x in 4>"),
      "(1, 2, 3, 4)");
  for (const char* pair : {"unpack omega", "D omega"})
    EXPECT_EQ(value(fmt::format("let <a, b> = {} in erase a in erase b in 1", pair)), "1");
  EXPECT_EQ(value("copy omega as f, g in erase f 1 in erase g in unpack <1, 2>"), "(1, 2)");
  EXPECT_EQ(value("fst omega"), diverges);
}

TEST(Expand, ErasesByConsuming) {
  EXPECT_EQ(value("<E <2, succ> 1, (\\e. e 3 4) E, M, M 5>"), "(1, 4, 0, 0)");
  EXPECT_EQ(value("E partial 1"), diverges);
  EXPECT_EQ(value("E <0, \\x. add x omega> 1"), diverges);
  EXPECT_EQ(value("M partial"), diverges);
}

TEST(Expand, WritesAbbreviationsInPlace) {
  EXPECT_EQ(lrec::print(lrec::expand(read(R"(\f. iter 2 0 f)"))),
            "\\f. rec <2, 0> 0 f (\\i. i) : (N -o N) -o N;\n");
}

TEST(Expand, DefinesMOnceForEachType) {
  const std::string doubling = "def f = \\x. copy x as a, b in <a, b>;";
  const lrec::Program pure = lrec::expand(read(doubling + "cond 0 M (f (f (f (f 0))))"));
  lrec::verify(pure);
  EXPECT_EQ(std::ranges::count(pure.definitions, "M", &lrec::Definition::name), 4);
}

TEST(Expand, RefusesTooManyNodes) {
  const lrec::Program program =
      read("def f = \\x. copy x as a, b in <a, b>;" + repeat("f (", 40) + "0" + repeat(")", 40));
  EXPECT_THAT([&] { lrec::expand(program); },
              testing::ThrowsMessage<support::Failure>(testing::HasSubstr("10,000,000 nodes")));
}

} // namespace
} // namespace pcfc::test
