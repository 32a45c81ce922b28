#include "harness/directives.h"

#include "support/failure.h"

#include <gmock/gmock.h>

namespace pcfc::tools {
namespace {

using testing::HasSubstr;

TEST(Directives, ExpectationsBelongToTheArgumentsAboveThem) {
  const Directives read = read_directives("#!/usr/bin/env pcfc\n"
                                          "-- Example 1: prose.\n"
                                          "-- flags: --total -g\n"
                                          "-- memory: 16\n"
                                          "-- args: 1  -2\n"
                                          "-- expect: (1, 2)\n"
                                          "-- steps: 9\n"
                                          "\n"
                                          "-- args: 3\n"
                                          "-- expect: 4\n"
                                          "-- diverges\n"
                                          "main\n"
                                          "-- expect: not a leading comment\n");
  const Directives wanted{.flags = {"--total", "-g"},
                          .mebibytes = 16,
                          .runs = {{.arguments = {"1", "-2"}, .expected = {"(1, 2)"}, .steps = 9},
                                   {.arguments = {"3"}, .expected = {"4"}, .diverges = true}}};
  EXPECT_EQ(read, wanted);
}

TEST(Directives, DivergesAboveAllArgumentsHoldsForEachRun) {
  const Directives wanted{
      .runs = {{.arguments = {"1"}, .diverges = true}, {.arguments = {"2"}, .diverges = true}}};
  EXPECT_EQ(read_directives("-- diverges\n-- args: 1\n-- args: 2\nf"), wanted);
}

TEST(Directives, AnErrorHasALineAndMayHaveWords) {
  EXPECT_EQ(read_directives("-- error: 3").error, (ExpectedError{3, ""}));
  EXPECT_EQ(read_directives("-- error: 3 never used").error, (ExpectedError{3, "never used"}));
}

TEST(Directives, AMalformedOneIsRefusedWithItsLine) {
  for (const char* text : {"--\n-- steps: many", "--\n-- error: x", "--\n-- memory: -1",
                           "-- error: 1\n-- error: 2", "-- error: 1\n-- expect: 2"})
    EXPECT_THAT([&] { read_directives(text); },
                testing::ThrowsMessage<support::Failure>(HasSubstr("line 2:")))
        << text;
}

TEST(Directives, RewritingKeepsAllElse) {
  EXPECT_EQ(with_directives("\xEF\xBB\xBF-- Title\r\n-- expect: 0\r\n-- More.\r\n1; 2",
                            {.runs = {{.expected = {"1", "2"}}}}),
            "\xEF\xBB\xBF-- Title\r\n-- expect: 1\r\n-- expect: 2\r\n-- More.\r\n1; 2");
}

TEST(Directives, NewOnesFollowTheFirstParagraph) {
  EXPECT_EQ(with_directives("-- Title\n\n-- About f.\nf\n", {.runs = {{.expected = {"1"}}}}),
            "-- Title\n-- expect: 1\n\n-- About f.\nf\n");
}

TEST(Directives, AnErrorsLineMovesWithTheProgram) {
  EXPECT_EQ(with_directives("1 +\n", {.error = ExpectedError{1}}), "-- error: 2\n1 +\n");
  EXPECT_EQ(with_directives("-- error: 9\n1 +\n", {.error = ExpectedError{2}}),
            "-- error: 2\n1 +\n");
}

} // namespace
} // namespace pcfc::tools
