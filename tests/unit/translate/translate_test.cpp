#include "lrec/print.h"
#include "lrec/program.h"
#include "translate/translate.h"
#include "unit/pcf/reading.h"

#include <gmock/gmock.h>

namespace pcfc::testing {
namespace {

lrec::Program translated(const std::string& text) {
  support::Diagnostics diagnostics;
  lrec::Program program = translate::translate(read_pcf(text), diagnostics);
  lrec::verify(program);
  return program;
}

/// On one line.
std::string translation(const std::string& text) {
  std::string line;
  for (const char byte : lrec::print(translated(text)))
    if (byte != ' ' && byte != '\n')
      line += byte;
    else if (!line.ends_with(' '))
      line += ' ';
  return line;
}

using ::testing::HasSubstr;

TEST(Translate, CopiesWhereUsesPartAndErasesUnderTheBinder) {
  EXPECT_THAT(translation("fun f x -> succ (f (f x))"),
              HasSubstr("succ (copy f as f1, f2 in f1 (f2 x))"));
  EXPECT_THAT(translation("fun x y -> y"), HasSubstr("\\x. erase x in \\y. y"));
}

TEST(Translate, CopiesTheInnerVariableFirst) {
  EXPECT_THAT(translation("fun a b -> a * b + b * a"),
              HasSubstr("copy b as b1, b2 in copy a as a1, a2 in add (mul a1 b1) (mul b2 a2)"));
}

TEST(Translate, BooleansAreNumbersWithTrueForZero) {
  EXPECT_THAT(translation("fun a b -> a >= b || false"), HasSubstr("cond (cond (lt a b) 1 0) 0 1"));
  EXPECT_THAT(translation("fun a -> not a"), HasSubstr(": Bool -o Bool;"));
}

TEST(Translate, TheRecursorWithoutItsPredecessorIsTheIterator) {
  EXPECT_THAT(translation("rec 2 { z => 0 | s _ with y => y }"), HasSubstr("iter 2 0 (\\y. y)"));
  EXPECT_THAT(translation("rec 2 { z => 0 | s x with y => x + y }"),
              HasSubstr("natrec 2 0 (\\x y. add x y)"));
}

TEST(Translate, MakesOneDefinitionForEachInstance) {
  EXPECT_EQ(translated("let id x = x; (id 1, id true, id 2)").definitions.size(), 1U);
  EXPECT_EQ(translated("let id x = x; (id 1, id succ, id (1, 2), id pred)").definitions.size(), 3U);
  EXPECT_EQ(translated("let unused x = x; 1").definitions.size(), 1U);
}

TEST(Translate, InnerInstancesFollowTheOuterOnes) {
  const lrec::Program program =
      translated("let f x = let g y = (x, x, y, y) in (g 1, g succ, g x); (f 1, f (1, 2), f not)");
  EXPECT_EQ(program.definitions.size(), 3U);
}

TEST(Translate, StaysLinearInSize) {
  constexpr std::size_t size = 20'000;
  std::string group = "let rec f0 x = x";
  for (std::size_t index = 1; index < size; ++index)
    group += " and f" + std::to_string(index) + " x = f" + std::to_string(index - 1) + " x";
  for (const std::string& text : {"fun x -> x" + repeat(" + x", size), group, group + " in f0",
                                  "let id x = x; " + repeat("id ", size) + "1",
                                  "fun x -> " + repeat("let x = x + x in ", size) + "x"})
    EXPECT_LT(translated(text).terms.size(), 20 * size);
}

TEST(Translate, RefusesTooManyInstances) {
  const std::string text = "let f x = 0\n" + repeat("let f x = f (x, 0) + f (0, x)\n", 30);
  const std::string messages =
      messages_of(text, [](const support::SourceFile& source, support::Diagnostics& found) {
        translate::translate(pcf::read(source, found), found);
      });
  EXPECT_THAT(messages, HasSubstr("limit of 1,000,000 instances"));
}

} // namespace
} // namespace pcfc::testing
