// The optimiser as a whole, against the paper's machine.
#include "optimize/optimize.h"

#include "generate/generators.h"
#include "lrec/print.h"
#include "plain/convert/convert.h"
#include "unit/lrec/programs.h"

#include <gtest/gtest.h>

namespace pcfc::test {
namespace {

lrec::Program optimized(const std::string& text, support::PassNames disabled = {}) {
  optimize::Report report;
  support::PassTimer timer;
  support::PassManager passes({.disabled = std::move(disabled), .verify_each = true}, timer);
  plain::Program plain = plain::read_back(optimize::fold_encodings(read(text), report));
  optimize::optimize(plain, passes, report);
  lrec::Program program = plain::to_linear(plain);
  lrec::verify(program);
  return program;
}

TEST(Optimize, KeepsTheMeaningOfGeneratedTermsWithAnyPassOff) {
  const std::vector<std::string_view> passes = optimize::pass_names();
  const semantics::Options by_need{.strategy = support::Strategy::need};
  std::size_t compared = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    const std::string text = tools::generate_lrec_term(seed, {.is_data = true}).text;
    const std::string expected = run(text, by_need, 10'000);
    if (expected == diverges)
      continue;
    ++compared;
    support::PassNames disabled;
    if (seed % 2 == 1)
      disabled.emplace(passes[seed / 2 % passes.size()]);
    EXPECT_EQ(run(optimized(text, disabled), by_need, 3'000'000), expected) << text;
  }
  EXPECT_GT(compared, 60);
}

TEST(Optimize, AFunctionThatIsPrintedStillDiverges) {
  const std::string choose =
      R"(def choose = Y (\f n. copy n as a, b in cond a succ (f (succ b)));)";
  EXPECT_EQ(run(optimized(choose + "<choose 0, 0>")), "(<fun>, 0)");
  EXPECT_EQ(run(optimized(choose + "<choose (Y succ), 0>")), diverges);
}

TEST(Optimize, InliningStopsAtABudget) {
  const std::string twice = R"(def twice = \f x. copy f as g, h in g (h x);)";
  const lrec::Program program = optimized(twice + R"(\n. twice twice twice twice twice (mul 3) n)");
  EXPECT_LT(lrec::print(program).size(), 2'000'000);
}

TEST(Optimize, GivesTheSameBytesEachTime) {
  const std::string text =
      R"(\n. iter n <0, 1> (\p. let <a, b> = p in copy b as c, d in <c, add a d>))";
  EXPECT_EQ(lrec::print(optimized(text)), lrec::print(optimized(text)));
}

} // namespace
} // namespace pcfc::test
