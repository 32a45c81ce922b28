#include "reduce/reducer.h"

#include "generate/sample.h"
#include "reduce/edits.h"

#include <gtest/gtest.h>

#include <set>

namespace pcfc::tools {
namespace {

using frontend::Language;

/// The smallest well-typed form of `text` that holds `word`.
std::string smallest_with(const std::string& word, const std::string& text, Language language) {
  return reduce(text, language, [&](const std::string& candidate) {
    return candidate.find(word) != std::string::npos &&
           is_well_typed(candidate, {.language = language});
  });
}

std::string relinearized(const std::string& text) {
  return text_of(relinearize(tokenize(text, Language::lrec)));
}

TEST(Tokens, KeepTheTextAsItIs) {
  const std::string text = "-- (\nlet f x = (* (* ) *) *) λy → x<=y\n  { naïve' }\n";
  EXPECT_EQ(text_of(tokenize(text, Language::pcf)), text);
}

TEST(Relinearize, MendsEachKindOfBinder) {
  EXPECT_EQ(relinearized(R"(\x y. y)"), "\\x y. erase x in y\n");
  EXPECT_EQ(relinearized(R"(\p. let <a, b> = p in a)"), "\\p. let <a, b> = p in erase b in a\n");
  EXPECT_EQ(relinearized(R"(\x. copy x as a, b in b)"), "\\x. let b = x in b\n");
  EXPECT_EQ(relinearized(R"(\x. copy x as a, b in 0)"), "\\x. erase x in 0\n");
}

TEST(Reducer, KeepsOnlyWhatMatters) {
  EXPECT_EQ(smallest_with("%",
                          "-- Comment.\n"
                          "let twice f x = f (f x)\n"
                          "let rec gcd a b = ifz b then a else gcd b (a % b)\n"
                          "twice (gcd 1071) 462\n",
                          Language::pcf),
            "0 % 0\n");
  EXPECT_EQ(
      smallest_with("*", "f(x, y) = if x then y else y * f(x - 1, y)\nf(3, 4)\n", Language::rec),
      "0 * 0\n");
}

TEST(Reducer, CutsGeneratedProgramsDownToALine) {
  for (const auto& [kind, word] :
       {std::pair(SampleKind::pcf, "*"), std::pair(SampleKind::lrec, "add")}) {
    for (std::uint64_t index = 0; index < 10; ++index) {
      const Sample sample = generate_sample(1, index, {kind});
      if (sample.text.find(word) != std::string::npos) {
        EXPECT_LT(smallest_with(word, sample.text, sample.options().language.value()).size(), 40U)
            << sample.text;
      }
    }
  }
}

TEST(Reducer, AsksNothingTwiceAndKeepsWhatItCannotShrink) {
  const std::string text = "let x = 1 + 1 in   x + x";
  std::set<std::string> asked;
  const auto refuse = [&](const std::string& candidate) {
    EXPECT_TRUE(asked.insert(candidate).second) << candidate;
    return false;
  };
  EXPECT_EQ(reduce(text, Language::pcf, refuse), text);
  EXPECT_FALSE(asked.empty());
}

} // namespace
} // namespace pcfc::tools
