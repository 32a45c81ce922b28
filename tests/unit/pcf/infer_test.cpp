#include "pcf/describe.h"
#include "unit/pcf/reading.h"

#include <gtest/gtest.h>

namespace pcfc::testing {
namespace {

std::string types_of(const std::string& text) {
  std::string lines;
  for (const pcf::Signature& signature : pcf::signatures(read_pcf(text)))
    lines += (lines.empty() ? "" : "; ") + signature.name + " : " + signature.type;
  return lines;
}

TEST(Infer, FindsPrincipalTypes) {
  EXPECT_EQ(types_of("let compose f g x = f (g x)"),
            "compose : ('a -> 'b) -> ('c -> 'a) -> 'c -> 'b");
  EXPECT_EQ(types_of("let turn ((a, b), c) = (a, b, c)"), "turn : ('a * 'b) * 'c -> 'a * 'b * 'c");
  EXPECT_EQ(types_of("let rec f x = g x and g y = f y"), "f : 'a -> 'b; g : 'a -> 'b");
}

TEST(Infer, AnUnknownLeftAtTheEndIsNat) {
  EXPECT_EQ(types_of("fun x -> x"), "- : nat -> nat");
  EXPECT_EQ(pcf::signatures(read_pcf("fun x -> x"), pcf::Unknowns::as_letters).front().type,
            "'a -> 'a");
}

TEST(Infer, GeneralisesOnlyNamesBoundByLet) {
  EXPECT_EQ(types_of("let id x = x in (id 1, id true)"), "- : nat * bool");
  EXPECT_EQ(types_of("let (id, _) = (fun x -> x, 0); id true"), "id : bool -> bool; - : bool");
  EXPECT_THROW(read_pcf("let (id, _) = (fun x -> x, 0) in (id 1, id true)"), support::Rejected);
  EXPECT_THROW(read_pcf("let rec f x = cond (f 1) (f true) 0"), support::Rejected);
  EXPECT_THROW(read_pcf("fun f -> let g x = f x in (g 1, g true)"), support::Rejected);
}

TEST(Infer, SharesANamedUnknownWithinItsItem) {
  EXPECT_EQ(types_of("let f (x : 'a) (y : 'a) = x + 1; let g (x : 'a) = x"),
            "f : nat -> nat -> nat; g : 'a -> 'a");
  EXPECT_THROW(read_pcf("let f = let id (x : 'a) = x in (id 1, id true)"), support::Rejected);
}

TEST(Infer, EachIszeroIsNatOrBoolOnce) {
  EXPECT_EQ(types_of("let a = iszero; let b = iszero; not (b 0)"),
            "a : nat -> nat; b : nat -> bool; - : bool");
  EXPECT_THROW(read_pcf("let test = iszero; (not (test 0), succ (test 0))"), support::Rejected);
  EXPECT_THROW(read_pcf("let id x = x; fst (id (iszero 0))"), support::Rejected);
}

TEST(Infer, KeepsExponentialTypesShared) {
  const pcf::TypedProgram program = read_pcf("let id x = x; " + repeat("id ", 1000) + "1");
  EXPECT_LT(program.types.size(), 10'000U);
  const std::string doubled = repeat("twin (", 100) + "x" + repeat(")", 100);
  const std::string types =
      types_of("let twin x = (x, x); fun x -> cond 0 (" + doubled + ") (" + doubled + ")");
  EXPECT_LT(types.size(), 5000U);
  EXPECT_NE(types.find("…"), std::string::npos);
}

} // namespace
} // namespace pcfc::testing
