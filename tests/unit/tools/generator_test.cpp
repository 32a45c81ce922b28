#include "generate/sample.h"

#include "frontend/engines.h"
#include "reduce/reducer.h"
#include "support/failure.h"

#include <gtest/gtest.h>

#include <set>
#include <sstream>

namespace pcfc::tools {
namespace {

const std::vector<SampleKind> all_kinds{
    SampleKind::pcf,         SampleKind::system_t,     SampleKind::lrec,
    SampleKind::rec_by_name, SampleKind::rec_by_value, SampleKind::pcf_by_value,
    SampleKind::integers,    SampleKind::strict,       SampleKind::strict_integers};

/// The different outputs of those runs that finish.
std::set<std::string> results_of(const Sample& sample) {
  frontend::Compilation compilation{support::SourceFile("sample", sample.text), sample.options()};
  compilation.options.strategy = support::Strategy::need;
  const auto program = frontend::read(compilation);
  std::set<std::string> results;
  for (const Arguments& arguments : sample.runs) {
    support::Stepper stepper({.fuel = 10'000});
    std::ostringstream output;
    try {
      frontend::evaluate(*program, {arguments, stepper, output});
      results.insert(output.str());
    } catch (const support::Failure& failure) {
      EXPECT_EQ(failure.status(), support::ExitStatus::exhausted) << sample.text;
    }
  }
  return results;
}

TEST(Generator, DependsOnTheSeedAndTheIndexAlone) {
  const Sample sample = generate_sample(7, 3, all_kinds);
  EXPECT_EQ(generate_sample(7, 3, all_kinds).text, sample.text);
  EXPECT_EQ(generate_sample(7, 3, all_kinds).runs, sample.runs);
  EXPECT_NE(generate_sample(7, 4, all_kinds).text, sample.text);
  EXPECT_NE(generate_sample(8, 3, all_kinds).text, sample.text);
}

TEST(Generator, WritesWellTypedProgramsWithEveryConstruct) {
  Tally constructs;
  for (std::uint64_t index = 0; index < 1500; ++index) {
    const Sample sample = generate_sample(1, index, all_kinds);
    ASSERT_TRUE(is_well_typed(sample.text, sample.options())) << sample.text;
    for (const auto& [name, count] : sample.constructs)
      constructs[name] += count;
  }
  for (const auto& [name, count] : constructs)
    EXPECT_GT(count, 0U) << name;
}

TEST(Generator, WritesWellTypedCostlyPrograms) {
  for (std::uint64_t index = 0; index < 60; ++index) {
    const Sample sample = generate_sample(1, index, {SampleKind::cost, SampleKind::cost_lrec});
    ASSERT_TRUE(is_well_typed(sample.text, sample.options())) << sample.text;
  }
}

TEST(Generator, MostResultsDependOnTheArguments) {
  int varied = 0;
  for (std::uint64_t index = 0; index < 100; ++index)
    varied += results_of(generate_sample(1, index, {SampleKind::pcf})).size() > 1 ? 1 : 0;
  EXPECT_GT(varied, 70);
}

} // namespace
} // namespace pcfc::tools
