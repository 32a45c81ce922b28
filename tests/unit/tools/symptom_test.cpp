#include "reduce/symptom.h"

#include "reduce/tokens.h"

#include <gtest/gtest.h>

namespace pcfc::tools {
namespace {

Symptom crash(const char* message, const char* program = "let x = fun y -> ifz y then 1 else y") {
  return {"status 1", message, program, is_keyword};
}

TEST(Symptom, IgnoresPathsNumbersAndQuotations) {
  for (const auto& [first, second] : {
           std::pair("/tmp/a/p.ml:3:14: bad jump at 0x7ffe", "/var/b/q.ml:1:2: bad jump at 0xa0"),
           {"unbound variable x", "unbound variable y7"},
           {"cannot apply \033[1mfun\033[0m y -> ifz y then 1 else y", "cannot apply x"},
           {"stuck at (App (Var 1) (Lam 2))", "stuck at (Const (Nat 0))"},
           {"Trace:\n  main\n  eval\n  eval\n  lookup\nBad key",
            "Trace:\n  main\n  lookup\nBad key"},
       })
    EXPECT_TRUE(crash(first).fails_like(crash(second))) << first;
}

TEST(Symptom, TellsOtherMessagesApart) {
  for (const auto& [first, second] : {
           std::pair("internal error: bad jump", "internal error: bad register"),
           {"cannot compile ifz", "cannot compile fix"},
           {"Error! bad jump", "Error! bad register"},
           {R"x(exception Failure("jump (far)"))x", R"x(exception Failure("register (far)"))x"},
           {"Trace:\n  main\n  jump\nAssertion", "Trace:\n  main\n  allocate\nAssertion"},
           {"bad jump", ""},
       }) {
    EXPECT_FALSE(crash(first).fails_like(crash(second))) << first;
    EXPECT_FALSE(crash(first).is_like(crash(second))) << first;
  }
  EXPECT_FALSE(crash("bad jump").fails_like({"status 2", "bad jump", "1", is_keyword}));
}

TEST(Symptom, DropsAWordThatOnlyOneProgramHasAsAName) {
  EXPECT_TRUE(crash("not a number", "let a = 1").fails_like(crash("not a number", "2")));
}

TEST(Symptom, IsReportedOnceWhateverFollowsTheFirstSentence) {
  const Symptom first = crash("a value has the wrong type! Add");
  const Symptom second = crash("a value has the wrong type! Test");
  EXPECT_TRUE(first.is_like(second));
  EXPECT_FALSE(first.fails_like(second));
}

TEST(Symptom, WithoutAMessageComparesConstructs) {
  EXPECT_TRUE(crash("", "fun x -> 7 - x").is_like(crash("", "0 - 1")));
  EXPECT_FALSE(crash("", "2 * 2").is_like(crash("", "0 - 1")));
  EXPECT_TRUE(crash("", "2 * 2").fails_like(crash("", "0 - 1")));
}

} // namespace
} // namespace pcfc::tools
