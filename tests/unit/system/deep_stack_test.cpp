#include "system/system.h"

#include "support/failure.h"

#include <gtest/gtest.h>

#include <sys/resource.h>

#include <array>
#include <cstdint>

namespace pcfc::system {
namespace {

std::uint64_t descend(std::uint64_t levels) {
  std::array<volatile char, 2048> frame;
  frame[0] = 1;
  return levels == 0 ? 0 : descend(levels - 1) + frame[0];
}

TEST(DeepStack, HoldsTheDeepestNestingAllowed) {
  run_on_deep_stack([] { EXPECT_EQ(descend(100'000), 100'000U); });
}

TEST(DeepStack, PassesOnExceptions) {
  EXPECT_THROW(run_on_deep_stack([] { support::bug("broken"); }), support::Failure);
}

// The sanitizers cannot work under a limit on address space.
#ifndef PCFC_SANITIZE
void limit_address_space() {
  const rlimit limit{rlim_t{3} << 30U, rlim_t{3} << 30U};
  setrlimit(RLIMIT_AS, &limit);
}

TEST(DeepStackDeathTest, ReportsAnOverflow) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto overflow = [] {
    limit_address_space();
    run_on_deep_stack([] { descend(UINT64_MAX); });
  };
  EXPECT_EXIT(overflow(), testing::ExitedWithCode(3), "error: out of stack");
}

TEST(DeepStackDeathTest, ReportsThatMemoryRanOut) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto exhaust = [] {
    limit_address_space();
    const std::string huge(std::size_t{4} << 30U, ' ');
  };
  EXPECT_EXIT(exhaust(), testing::ExitedWithCode(3), "error: out of memory");
}
#endif

} // namespace
} // namespace pcfc::system
