#include "support/scanner.h"
#include "support/spelling.h"

#include <gtest/gtest.h>

namespace pcfc::support {
namespace {

/// The tokens with a space after each, or else the first error.
std::string scan(const std::string& text) {
  const SourceFile source("test", text);
  Diagnostics diagnostics;
  Scanner scanner(source, diagnostics,
                  {.symbols = {"\\", "/\\", ".", "-", "->", "-o", "<", "<="},
                   .keywords = {"fix"},
                   .block_comments = {{"(*", "*)", true}}});
  std::string tokens;
  try {
    while (!scanner.at(TokenKind::end)) {
      if (scanner.at(TokenKind::unknown) || scanner.at(TokenKind::keyword) ||
          scanner.at(TokenKind::unclosed_comment))
        scanner.expect_name();
      tokens += scanner.take().text + " ";
    }
  } catch (const Rejected&) {
    return diagnostics.all().front().message;
  }
  return tokens;
}

TEST(Scanner, TakesTheLongestSymbol) {
  EXPECT_EQ(scan("a<=b->c-1<007"), "a <= b -> c - 1 < 007 ");
}

TEST(Scanner, SkipsBlanksAndComments) {
  EXPECT_EQ(scan("#!/bin/pcfc\na\t\u00A0b\u200B-- c\n(* (* d *) *)e--"), "a b e ");
  EXPECT_EQ(scan("a (* (* *)"), "this comment is never closed");
}

TEST(Scanner, ReadsTypesetCharactersAsPlainOnes) {
  EXPECT_EQ(scan("a − b –> c → d ⊸ x′ ≤ ﬁrst −− gone"), "a - b -> c -> d -o x' <= first ");
}

TEST(Scanner, NamesAreInAnyScriptButLambdaBinds) {
  EXPECT_EQ(scan("λx.Λα.fλy καλά число₁ 階乗"), "\\ x . /\\ α . f \\ y καλά число₁ 階乗 ");
}

TEST(Scanner, SaysWhatItFound) {
  EXPECT_EQ(scan("a€"), "expected a name, found `€`");
  EXPECT_EQ(scan("\x01"), "expected a name, found the character U+0001");
  EXPECT_EQ(scan("ﬁx"), "expected a name, found the keyword `ﬁx`");
}

TEST(Spelling, SuggestsOnlyANearName) {
  const auto hint = [](std::string_view misspelt) {
    NearestName nearest(misspelt);
    for (const char* name : {"total", "totals", "fib", "x"})
      nearest.consider(name);
    return nearest.hint().value_or("none");
  };
  EXPECT_EQ(hint("totl"), "did you mean `total`?");
  EXPECT_EQ(hint("fbi"), "did you mean `fib`?");
  EXPECT_EQ(hint("X"), "did you mean `x`?");
  EXPECT_EQ(hint("y"), "none");
}

} // namespace
} // namespace pcfc::support
