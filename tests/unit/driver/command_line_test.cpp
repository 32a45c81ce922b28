#include "driver/command_line.h"

#include "pipeline/steps.h"
#include "support/failure.h"

#include <gmock/gmock.h>

namespace pcfc::driver {
namespace {

using testing::HasSubstr;
using Words = std::vector<std::string>;

CommandLine parse(const Words& words) {
  return parse_command_line(words);
}

std::string complaint(const Words& words) {
  try {
    parse(words);
  } catch (const support::Failure& failure) {
    EXPECT_EQ(failure.status(), support::ExitStatus::usage);
    return failure.what();
  }
  return "none";
}

TEST(CommandLine, CompilesAtLevelTwoByDefault) {
  const CommandLine line = parse({"f.pcf"});
  EXPECT_EQ(line.command, Command::compile);
  EXPECT_EQ(line.options.level, 2U);
  EXPECT_FALSE(line.stage);
}

TEST(CommandLine, TakesOptionsAnywhereAndTheLastWins) {
  const CommandLine line = parse({"-O3", "--total", "run", "f.rec", "1", "-O0", "-7", "--total"});
  EXPECT_EQ(line.command, Command::run);
  EXPECT_EQ(line.file, "f.rec");
  EXPECT_EQ(line.arguments, (Words{"1", "-7"}));
  EXPECT_EQ(line.options.level, 0U);
  EXPECT_TRUE(line.options.total);
}

TEST(CommandLine, TakesNoOptionAfterTwoDashes) {
  EXPECT_EQ(parse({"check", "--", "--help"}).file, "--help");
  EXPECT_EQ(parse({"--", "run"}).command, Command::compile);
}

TEST(CommandLine, KnowsEachStageByName) {
  for (const std::string_view name : frontend::stage_names) {
    Words words{"f", "--emit=" + std::string(name)};
    if (name == "source") {
      EXPECT_THAT(complaint(words), HasSubstr("needs --dialect"));
      words.emplace_back("--dialect=fd4");
    }
    EXPECT_EQ(name_of(parse(words).stage.value()), name);
  }
}

TEST(CommandLine, CollectsDisabledPasses) {
  const auto passes = pipeline::optional_passes();
  const std::string first = *passes.begin();
  const std::string last = *passes.rbegin();
  EXPECT_THAT(parse({"--disable-pass", first + "," + last, "f"}).options.passes.disabled,
              testing::ElementsAre(first, last));
  EXPECT_THAT(
      parse({"f", "--disable-pass=" + first, "--disable-pass=" + last}).options.passes.disabled,
      testing::ElementsAre(first, last));
}

TEST(CommandLine, SaysWhatIsWrong) {
  EXPECT_THAT(complaint({}), HasSubstr("no input file"));
  EXPECT_THAT(complaint({"f", "--emitt=lrec"}), HasSubstr("did you mean `--emit`?"));
  EXPECT_THAT(complaint({"chek", "f"}), HasSubstr("did you mean `check`?"));
  EXPECT_THAT(complaint({"f", "--emit=c"}), HasSubstr("the choices are lrec, lrec-pure"));
  EXPECT_THAT(complaint({"f", "-O4"}), HasSubstr("the choices are 0, 1, 2, 3"));
  EXPECT_THAT(complaint({"f", "--disable-pass=x"}), HasSubstr("unknown value 'x'"));
  EXPECT_THAT(complaint({"f", "-o"}), HasSubstr("--output"));
  EXPECT_THAT(complaint({"f.pcf", "g.pcf"}), HasSubstr("unexpected 'g.pcf'"));
  EXPECT_THAT(complaint({"eval", "f", "--fuel=-1"}), HasSubstr("--fuel needs a number"));
  EXPECT_THAT(complaint({"run", "f", "--trace"}), HasSubstr("only to `pcfc eval`"));
  EXPECT_THAT(complaint({"check", "f", "-o", "x"}), HasSubstr("only when compiling"));
  EXPECT_THAT(complaint({"f", "--normalize"}), HasSubstr("only to --emit=resource"));
}

TEST(Language, ComesFromTheExtensionInAnyCase) {
  EXPECT_EQ(frontend::language_of("a.b/F.LRec"), frontend::Language::lrec);
  EXPECT_EQ(frontend::language_of("f.txt"), std::nullopt);
  EXPECT_EQ(frontend::language_of("a.rec/lam"), std::nullopt);
}

} // namespace
} // namespace pcfc::driver
