#include "pcf/print.h"
#include "pcf/reader/reader.h"
#include "support/limits.h"
#include "unit/pcf/reading.h"

#include <gtest/gtest.h>

#include <initializer_list>
#include <utility>

namespace pcfc::testing {
namespace {

/// In the standard spelling, with names as they are written.
std::string reprint(const std::string& text) {
  support::Diagnostics diagnostics;
  const pcf::Parsed parsed = pcf::parse({"test.pcf", text}, diagnostics);
  return diagnostics.has_errors() ? diagnostics.all().front().message : pcf::print(parsed.program);
}

/// Each text reads as its partner does, and the partner prints as itself.
void expect_readings(std::initializer_list<std::pair<std::string, std::string>> readings) {
  for (const auto& [text, standard] : readings) {
    EXPECT_EQ(reprint(text), standard + ";\n") << text;
    EXPECT_EQ(reprint(standard), standard + ";\n");
  }
}

TEST(Parse, OperatorsGroupByPrecedence) {
  expect_readings({
      {"(a || (b && ((c + (d * (e ^ (f g)))) < h)))", "a || b && c + d * e ^ f g < h"},
      {"((a - b) - c) - (d - e)", "a - b - c - (d - e)"},
      {"(a ^ b) ^ (c ^ d)", "(a ^ b) ^ c ^ d"},
      {"1 + if a then b else c + 2", "1 + (if a then b else c + 2)"},
      {"f fun x -> x y", "f (fun x -> x y)"},
      {"(a, b, c)", "(a, (b, c))"},
      {"(a = b, a <> b : bool × Bool)", "((a == b, a != b) : bool * bool)"},
  });
}

TEST(Parse, ReadsEverySpellingOfAFunction) {
  expect_readings({
      {"fn x => λy. \\w → lambda v ↪ x", "fun x y w v -> x"},
      {"λ(f : N → N) λ(n : nat) f(n)", "fun (f : nat -> nat) (n : nat) -> f n"},
      {"λ(x : nat) (f x)", "fun (x : nat) -> f x"},
      {"fun (x : nat) y : bool -> y", "fun (x : nat) (y : bool) -> y"},
      {"(λ(x : nat) x : nat -> nat)", "(fun (x : nat) -> x : nat -> nat)"},
      {"fun (a b : nat) (c, _) -> a", "fun (a : nat) (b : nat) (c, _) -> a"},
      {"let f x : nat = x in f end 1", "(let f x = (x : nat) in f) 1"},
  });
}

TEST(Parse, LetAndTheFirstColumnStartItems) {
  expect_readings({
      {"let a = f let b = g", "let a = f;\nlet b = g"},
      {"f\nx", "f;\nx"},
      {"f\n x", "f x"},
      {"(f\nx)", "f x"},
      {"if f\nx then g\ny else h\nw", "if f x then g y else h;\nw"},
      {"1 + let a = f\nx in g\ny", "1 + (let a = f x in g);\ny"},
      {"x = 1;; x == 1", "let x = 1;\nx == 1"},
  });
}

TEST(Parse, AndJoinsClausesOnlyDirectlyInALetRec) {
  expect_readings({
      {"let rec f = g and h (a, b) : nat = k", "let rec f = g and h (a, b) = (k : nat)"},
      {"let rec f = g and h", "let rec f = g and h"},
      {"let rec f = (g and h = k)", "let rec f = g and h == k"},
      {"let f = g and h = k", "let f = g and h == k"},
      {"let rec f = let a = b in a and g = c", "let rec f = let a = b in a and g = c"},
  });
}

TEST(Parse, FixBindsOrApplies) {
  expect_readings({
      {"fun step -> fix step 4", "fun step -> Y step 4"},
      {"fix x 4", "fix x -> 4"},
      {"fix (step x) y", "Y (step x) y"},
      {"fix λf. f", "fix f -> f"},
      {"fix f fun x -> x", "fix f x -> x"},
      {"fixfun f x -> x", "fix f x -> x"},
      {"rec f => f", "fix f -> f"},
      {"fix f : nat. f", "fix (f : nat) -> f"},
  });
}

TEST(Parse, AnArrowContinuesATypeOnlyBeforeATypeName) {
  expect_readings({
      {"fun x : nat -> (x)", "fun (x : nat) -> x"},
      {"fun x : nat -> ('a * nat) -> x", "fun (x : nat -> ('a * nat)) -> x"},
      {"type T = bool; fun x : T -> T -> U", "fun (x : bool -> bool) -> U"},
  });
}

TEST(Parse, ReadsBranchesInBraces) {
  expect_readings({
      {"ifz n { | 0 -> a | Succ(p) . b } c", "ifz n { z => a | s p => b } c"},
      {"rec f n { zero ↪ a | s(_) with y ↪ b }", "rec f n { z => a | s _ with y => b }"},
  });
}

TEST(Parse, PrintsConstantsWhoseNamesAreTaken) {
  const std::string text = "let Y succ = S succ;\nlet succ = 0;\n(fix) suc;\n";
  EXPECT_EQ(pcf::print(read_pcf(text).syntax), text);
}

TEST(Parse, AcceptsNestingUpToTheLimit) {
  const std::size_t limit = support::limits::nesting;
  for (const auto& [before, after] :
       {std::pair("(", ")"), std::pair("1 + ", ""), std::pair("1 ^ ", ""),
        std::pair("let x = 1 in ", ""), std::pair("fun x -> ", "")}) {
    EXPECT_NO_THROW(read_pcf(repeat(before, limit) + "1" + repeat(after, limit))) << before;
    EXPECT_THROW(read_pcf(repeat(before, limit + 1) + "1" + repeat(after, limit + 1)),
                 support::Rejected)
        << before;
  }
}

TEST(Parse, KnowsWhenMoreInputCouldHelp) {
  for (const char* text : {"let f x =", "(1,", "if a then b", "1 (* so far", "rec n { z => 0",
                           "fst ⟨1,", "{- so far", "let x is"})
    EXPECT_TRUE(pcf::is_unfinished({"input", text})) << text;
  for (const char* text : {"", "let f x = 1", "1 + )", "1 + )\n(2", "1 ⟨ 2"})
    EXPECT_FALSE(pcf::is_unfinished({"input", text})) << text;
}

} // namespace
} // namespace pcfc::testing
