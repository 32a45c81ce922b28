#include "support/stepper.h"

#include "support/failure.h"

#include <gtest/gtest.h>

#include <sstream>

namespace pcfc::support {
namespace {

std::string short_state(unsigned /*columns*/) {
  return "state";
}

TEST(Stepper, AllowsExactlyItsFuel) {
  Stepper stepper({.fuel = 2});
  stepper.step("app", short_state);
  stepper.step("abs", short_state);
  EXPECT_THROW(stepper.step("app", short_state), Failure);
  EXPECT_EQ(stepper.steps(), 2U);
}

TEST(Stepper, StopsWhenInterrupted) {
  const std::atomic<bool> interrupted = true;
  Stepper stepper({.interrupted = &interrupted});
  EXPECT_THROW(stepper.step("app", short_state), Failure);
}

TEST(Stepper, CutsTraceLinesAtACharacter) {
  std::ostringstream trace;
  Stepper stepper({.trace = &trace, .width = 33});
  stepper.step("app", short_state);
  stepper.step("abs", [](unsigned) { return std::string("λλλλλλλλλλλλλλλλλλλλλλλλ"); });
  EXPECT_EQ(trace.str(), "1    app     state\n2    abs     λλλλλλλλλλλλλλλλλλλ…\n");
}

} // namespace
} // namespace pcfc::support
