// The theorems about Lily, on generated programs.
#include "unit/calculi/lily_generator.h"
#include "unit/calculi/lily_input.h"

#include "calculi/bang/bang.h"
#include "calculi/bang/reduce.h"
#include "calculi/lily/lily.h"

#include <gtest/gtest.h>

namespace pcfc::calculi::lily {
namespace {

using namespace calculi::testing;
using support::Strategy;

constexpr unsigned programs = 300;
constexpr std::uint64_t fuel = 1000;

/// Reads the translation from its text, checks that it is linear (Lemma 4.2) and reduces it.
Outcome run_on_the_surface(const LilyInput& input) {
  bang::Terms terms;
  Input translation(bang::print(to_surface(input.result().term, terms), Room::stage()));
  const bang::Term term = bang::parse(translation.source, translation.diagnostics, terms);
  bang::check_linearity(term, translation.diagnostics);
  return run_with({.fuel = fuel}, [&](support::Stepper& stepper) {
    return std::string(
        bang::surface_normal_form(term, bang::Order::outermost, stepper).is<bang::Thunk>()
            ? "a thunk"
            : "something else");
  });
}

// Theorem 2.1 and Corollary 4.5. Each step is one surface step (Lemmas 4.3 and 4.4) and a thunk is
// normal, so by Corollary 3.4 the three even take the same number of steps.
TEST(LilyTheorems, ByNameAndByValueEndTogetherAtExponentialTypes) {
  unsigned long_runs = 0;
  unsigned diverging = 0;
  for (unsigned seed = 0; seed < programs; ++seed) {
    const LilyInput input(generate_lily(seed, true));
    SCOPED_TRACE(input.source.text());
    const Outcome name = input.run(Strategy::name, {.fuel = fuel});
    const Outcome value = input.run(Strategy::value, {.fuel = fuel});
    const Outcome surface = run_on_the_surface(input);
    ASSERT_EQ(value.value, name.value);
    ASSERT_EQ(value.steps, name.steps);
    ASSERT_EQ(surface.value, name.value ? std::optional("a thunk") : std::nullopt);
    ASSERT_EQ(surface.steps, name.steps);
    long_runs += name.value && name.steps >= 10 ? 1 : 0;
    diverging += name.value ? 0 : 1;
  }
  EXPECT_GT(long_runs, programs / 4);
  EXPECT_GT(diverging, programs / 30);
}

TEST(LilyTheorems, ByNeedEndsWhenByNameDoes) { // Theorem 6.1
  unsigned ending = 0;
  unsigned diverging = 0;
  for (unsigned seed = 0; seed < programs; ++seed) {
    const LilyInput input(generate_lily(seed, false));
    SCOPED_TRACE(input.source.text());
    // The two count different steps, so whichever ends first leaves the other plenty of fuel.
    const bool ends = input.run(Strategy::name, {.fuel = fuel}).value ||
                      input.run(Strategy::need, {.fuel = fuel}).value;
    ++(ends ? ending : diverging);
    if (!ends)
      continue;
    const Outcome name = input.run(Strategy::name, {.fuel = 1000 * fuel});
    ASSERT_TRUE(name.value);
    ASSERT_EQ(input.run(Strategy::need, {.fuel = 1000 * fuel}).value, name.value);
  }
  EXPECT_GT(ending, programs / 2);
  EXPECT_GT(diverging, programs / 30);
}

TEST(LilyTheorems, AValueHasTheTypeOfItsProgram) {
  unsigned values = 0;
  for (unsigned seed = 0; seed < programs; ++seed) {
    const LilyInput input(generate_lily(seed, false));
    SCOPED_TRACE(input.source.text());
    const Strategy strategy = seed % 2 == 0 ? Strategy::name : Strategy::value;
    const Outcome outcome = run_with({.fuel = fuel}, [&](support::Stepper& stepper) {
      return print(reduce_to_value(input.result().term, strategy, *input.program, stepper),
                   {Room::result()});
    });
    if (!outcome.value)
      continue;
    const LilyInput again("def value : " + input.type() + " = " + *outcome.value);
    ASSERT_EQ(print(again.result().term, {Room::result()}), outcome.value);
    ++values;
  }
  EXPECT_GT(values, programs / 2);
}

} // namespace
} // namespace pcfc::calculi::lily
