#include "support/pass_timer.h"

#include "support/failure.h"

#include <gtest/gtest.h>

namespace pcfc::support {
namespace {

TEST(PassTimer, AnnouncesEachRunAndListsEachPassOnce) {
  std::string announced;
  PassTimer timer([&](std::string_view pass) { announced += pass; });
  EXPECT_EQ(timer.run("a", [&] { return timer.run("b", [] { return 7; }); }), 7);
  timer.run("b", [&] { EXPECT_EQ(timer.running(), "b"); });
  EXPECT_EQ(announced, "abb");
  EXPECT_EQ(timer.entries().size(), 2U);
  EXPECT_EQ(timer.running(), "");
}

TEST(PassTimer, BlamesABugOnTheInnermostPass) {
  PassTimer timer;
  try {
    timer.run("outer", [&] { timer.run("inner", [] { bug("broken"); }); });
    FAIL();
  } catch (const Failure& failure) {
    EXPECT_STREQ(failure.what(), "in pass 'inner': broken");
    EXPECT_EQ(failure.status(), ExitStatus::bug);
  }
}

} // namespace
} // namespace pcfc::support
