#include "lrec/classify.h"
#include "lrec/expansion/expand.h"
#include "lrec/export/export.h"
#include "lrec/print.h"
#include "unit/lrec/programs.h"

#include <gmock/gmock.h>

namespace pcfc::test {
namespace {

using lrec::System;
using testing::HasSubstr;
using testing::Not;

const std::string arithmetic = R"(def I = \x. x;
def add = \m n. rec <m, 0> n (\x. S x) I;
def mult = \m n. rec <m, 0> 0 (add n) I;
)";

lrec::Classification classify(const std::string& text) {
  return lrec::classify(read(text));
}

TEST(Classify, FindsTheSmallestSystem) {
  EXPECT_EQ(classify(R"(def B = \f g x. f (g x); let b = B in b B)").system, System::linear_lambda);
  EXPECT_EQ(classify(R"(\x. S x)").system, System::l);
  EXPECT_EQ(classify(arithmetic).system, System::l);
  EXPECT_EQ(classify("mu 1 0 (sub 3)").system, System::l_mu);
  EXPECT_EQ(classify("Y succ").system, System::l_rec);
  EXPECT_EQ(classify(R"(rec <1, 1> 0 succ (\x. x))").system, System::l_rec);
  EXPECT_EQ(classify("rec <1, 0> 0 succ unpack").system, System::l_rec);
  EXPECT_EQ(classify("add 1 (Y succ)").cause, (support::Span{7, 8}));
}

TEST(Classify, PutsEveryOtherDerivedFormInSystemL) {
  const lrec::Program program =
      read(R"(<D, E, M, succ, pred, iszero, cond, add, sub, mul, div, mod, pow, eq, lt, natrec,
               iter, fst, snd, unpack>;
              \f. copy f as g, h in let n = g 0 in ifz n then h 1 else erase h in 2)");
  EXPECT_EQ(lrec::classify(program).system, System::l);
  EXPECT_EQ(classify(lrec::print(lrec::expand(program))).system, System::l);
}

TEST(Classify, TellsWhetherIteratedFunctionsAreClosed) {
  for (const char* closed : {R"(\m n. iter m n (\x. S x))", R"(\f. iter 2 f (\g x. g (S x)))",
                             "add 1 2", R"(\t u. mu t u succ)", "erase 1 in 2"})
    EXPECT_TRUE(classify(closed).closed_at_construction) << closed;
  for (const char* open : {R"(\m n. iter m 0 (add n))", R"(\w. rec <1, 0> 0 succ w)", "iter 1 2",
                           "D 1", "Y succ", R"(\f. mu 1 0 f)", R"(\x. erase x in 2)"})
    EXPECT_FALSE(classify(open).closed_at_construction) << open;
}

TEST(Classify, IsDescribed) {
  EXPECT_EQ(lrec::describe(classify(arithmetic)),
            "system: System L (always terminates)\nnot closed at construction\n");
}

struct Converted {
  std::string text;
  std::string messages;
};

Converted convert(lrec::Program (*pass)(lrec::Program, support::Diagnostics&),
                  const std::string& text) {
  support::Diagnostics diagnostics;
  try {
    const lrec::Program program = pass(read(text), diagnostics);
    lrec::verify(program);
    return {lrec::print(program), describe(text, diagnostics)};
  } catch (const support::Rejected&) {
    return {"", describe(text, diagnostics)};
  }
}

TEST(ToLmu, WritesABoundedRecursorAsIter) {
  const auto [text, messages] = convert(lrec::to_lmu, arithmetic + "def c = <2, 0>; mult 3 4;"
                                                                   "rec c 1 succ I");
  EXPECT_THAT(text, HasSubstr("iter m 0 (add n)"));
  EXPECT_THAT(text, Not(HasSubstr("rec")));
  EXPECT_EQ(run(text), "12; 3");
  EXPECT_EQ(messages, "");
}

TEST(ToLmu, CountsTheStepsOfAnUnboundedRecursor) {
  const auto [text, messages] =
      convert(lrec::to_lmu, R"(rec <3, 2> 0 succ (\p. let <a, b> = p in <b, a>))");
  EXPECT_THAT(text, Not(HasSubstr("rec")));
  EXPECT_EQ(classify(text).system, System::l_mu);
  EXPECT_EQ(run(text), "5");
  EXPECT_THAT(messages, HasSubstr("1:1: this unbounded recursor may diverge"));
}

TEST(ToLmu, DivergesOnY) {
  const std::string lazy = R"(Y (\x. erase x in 1))";
  const auto [text, messages] = convert(lrec::to_lmu, lazy);
  EXPECT_EQ(run(lazy), "1");
  EXPECT_EQ(run(text), diverges);
  EXPECT_EQ(classify(text).system, System::l_mu);
  EXPECT_THAT(messages, HasSubstr("unbounded"));
}

TEST(ToClosed, CarriesNumbersAndTuplesInTheState) {
  const auto [text, messages] = convert(lrec::to_closed, arithmetic + R"(mult 3 2;
      (\p k. iter 2 0 (\x. let <a, b> = p in add a (add b (add k x)))) <1, 2> 1;
      copy <1, 2> as a, b in erase b in <a, pred 2>)");
  EXPECT_TRUE(classify(text).closed_at_construction);
  EXPECT_EQ(classify(text).system, System::l);
  EXPECT_EQ(run(text), "6; 8; ((1, 2), 1)");
  EXPECT_EQ(messages, "");
}

TEST(ToClosed, NamesTheVariableInTheWay) {
  EXPECT_THAT(convert(lrec::to_closed, R"(\f. iter 2 0 f)").messages,
              HasSubstr("1:14: the variable `f` stands in the way: it is free in an iterated "
                        "function\n1:2: note: it is bound here\nnote: it has type `N -o N`"));
  EXPECT_THAT(convert(lrec::to_closed, "Y succ").messages, HasSubstr("the expansion of this"));
  EXPECT_THAT(convert(lrec::to_closed, R"(\w. rec <1, 0> 0 succ w)").messages,
              HasSubstr("`w` stands in the way: it is free in the update"));
  EXPECT_THAT(convert(lrec::to_closed, R"(\n. mu 1 0 (sub n))").messages,
              HasSubstr("`n` stands in the way: it is free in the function of `mu`"));
  EXPECT_THAT(convert(lrec::to_closed, "mu 1").messages, HasSubstr("is not given here"));
}

TEST(ToClosed, WarnsThatItsCopiesAreStrict) {
  EXPECT_THAT(convert(lrec::to_closed, "cond 0 1 (mu 1 0 succ)").messages,
              HasSubstr("may diverge where this one does not"));
}

} // namespace
} // namespace pcfc::test
