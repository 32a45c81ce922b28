#include "rec/rec.h"
#include "unit/pcf/reading.h"

#include <gmock/gmock.h>

namespace pcfc::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

rec::Program read_rec(const std::string& text) {
  support::Diagnostics diagnostics;
  return rec::read({"test.rec", text}, diagnostics);
}

std::string messages(const std::string& text, bool total = false) {
  return messages_of(text, [&](const support::SourceFile& source, support::Diagnostics& found) {
    rec::read(source, found, total);
  });
}

TEST(RecRead, TheFirstColumnStartsAnItem) {
  EXPECT_EQ(rec::describe(read_rec("f(x, y) = x\n  - y\nc ⇐ 1\n(c)\n-c")),
            "f : int -> int -> int\nc : int\n- : int\n- : int\n");
}

TEST(RecRead, SplitsEquationsIntoGroupsWithCalleesFirst) {
  const rec::Program program =
      read_rec("main = a + loop; a = b; b = let rec h = a in c; c = 1; loop = loop");
  std::string groups;
  for (const rec::Group& group : program.declarations[rec::Program::top_level].groups) {
    for (const rec::EquationId id : group.equations)
      groups += program.equations[id].name.text + " ";
    groups += group.recursive ? "recursive; " : "plain; ";
  }
  EXPECT_EQ(groups, "c plain; a b recursive; loop recursive; main plain; ");
}

TEST(RecRead, ReportsEachErrorInItsOwnWords) {
  struct Case {
    const char* text;
    const char* start;
    const char* detail = "";
  };
  for (const Case& error : std::initializer_list<Case>{
           {"", "1:1 the program is empty"},
           {"f(x, y) = x\nf(1)", "2:1 `f` takes 2 arguments, but is given 1",
            "1:1 its equation is here"},
           {"f(x) = x\n1 + f", "2:5 `f` takes 1 argument, but is given 0", "not a value"},
           {"f = 1\nf = 2", "2:1 this is a second equation for `f`", "1:1 the other one is here"},
           {"f(x, x) = x", "1:6 `f` has two parameters named `x`"},
           {"f(x) = x(1)", "1:8 `x` is a parameter, so it cannot be called"},
           {"f(count) = cuont", "1:12 `cuont` is not defined", "did you mean `count`?"},
           {"(let rec g = 1 in g) + g()", "1:24 `g` is not defined", "it has no equation"},
           {"f(0) = 1", "1:6 expected an operator or the next item",
            "parameters of an equation are names"},
           {"if 1 then 2", "1:1 this `if` has no `else`"},
           {"if 1 = 2 then 3 else 4", "1:6 expected `then`", "no equality test"},
           {"if 1 < 2 then 3 else 4", "1:6 expected `then`", "no comparisons"},
           {"4 / 2", "1:3 expected an operator", "REC has no division"},
           {"4 ^ 2", "1:3 expected an operator", "the operators of REC"},
           {"fn x => x", "1:1 `fn` is not defined", "REC has no `fn`"},
           {"1.5", "1:2 expected an operator", "only integers"},
           {"let x = 1 in x", "1:5 expected `rec`", "let rec f(x)"},
           {"let rec f(1) = 1 in 1", "1:11 expected a name"},
           {"let rec f 1 in 1", "1:11 expected `=`"},
           {"(1 + ", "1:5 expected a term"},
           {"(1", "1:3 expected `)`", "1:1 to go with this `(`"},
       }) {
    EXPECT_THAT(messages(error.text), StartsWith(error.start)) << error.text;
    EXPECT_THAT(messages(error.text), HasSubstr(error.detail)) << error.text;
  }
}

TEST(RecRead, ABrokenEquationCausesNoMoreErrors) {
  EXPECT_EQ(messages("g = h\nf(x) = x + )\nf(1, 2)"),
            "1:5 `h` is not defined\nnote: it is no parameter here, and has no equation\n"
            "2:12 expected a term, found `)`\n");
}

TEST(RecRead, TotalRejectsRecursion) {
  EXPECT_EQ(messages("f(x) = g(x); g(x) = x", /*total=*/true), "accepted\n");
  EXPECT_THAT(messages("f(x) = g(x); g(x) = f(x)", /*total=*/true),
              StartsWith("1:1 `f` is recursive"));
}

TEST(RecRead, KeepsTheLimitOnNesting) {
  for (const char* link : {"1 + ", "1 * ", "- ", "if 0 then 0 else "}) {
    EXPECT_EQ(messages(repeat(link, 50'000) + "1"), "accepted\n");
    EXPECT_THAT(messages(repeat(link, 100'001) + "1"), HasSubstr("limit of 100,000"));
  }
}

} // namespace
} // namespace pcfc::testing
