// The lowering, held to the verifier of register code.
#include "lower/lower.h"

#include "generate/generators.h"
#include "lower/passes.h"
#include "plain/convert/convert.h"
#include "unit/lrec/programs.h"

#include <gmock/gmock.h>

namespace pcfc::test {
namespace {

using lower::Instruction;
using Instructions = std::vector<Instruction>;
using testing::HasSubstr;

lower::Program lowered(const std::string& text, support::PassNames disabled = {}) {
  support::Diagnostics remarks;
  support::PassTimer timer;
  support::PassManager passes({.disabled = std::move(disabled), .verify_each = true}, timer);
  return lower::lower(plain::read_back(read(text)), passes, remarks);
}

TEST(Lower, CountsBalanceWithAnyPassOff) {
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    const std::string text = tools::generate_lrec_term(seed, {.size = 20}).text;
    support::PassNames disabled;
    if (seed % 2 == 1)
      disabled.emplace(lower::optional_passes.at(seed / 2 % lower::optional_passes.size()));
    EXPECT_NO_THROW(lowered(text, disabled)) << text;
  }
}

/// What the verifier says once `f`, which is `erase a; return b`, has been damaged.
std::string fault_after(llvm::function_ref<void(Instructions&)> damage) {
  lower::Program program = lowered(R"(def f = \a b. erase a in b; f 1 2)");
  for (lower::Function& function : program.functions)
    if (function.name == "f")
      damage(function.blocks[{0}].instructions);
  try {
    verify(program);
  } catch (const support::Failure& failure) {
    return failure.what();
  }
  return "";
}

TEST(Lower, TheVerifierNoticesEachKindOfFault) {
  EXPECT_EQ(fault_after([](Instructions&) {}), "");
  EXPECT_THAT(fault_after([](Instructions& code) { code.erase(code.begin()); }),
              HasSubstr("never given away or erased"));
  EXPECT_THAT(fault_after([](Instructions& code) { code.insert(code.begin(), code.front()); }),
              HasSubstr("used after its last reference"));
  EXPECT_THAT(fault_after([](Instructions& code) { code.pop_back(); }),
              HasSubstr("control leaves a block"));
  EXPECT_THAT(fault_after([](Instructions& code) { code.back().operands.clear(); }),
              HasSubstr("wrong number of operands"));
  EXPECT_THAT(fault_after([](Instructions& code) { code.front().results = code.back().operands; }),
              HasSubstr("assigned twice"));
}

TEST(Lower, ALetThatOnlyGivesTheResultNeedsNoThunk) {
  const lower::Program program =
      lowered(R"(\a b. let slow = pow b 9 in ifz a then slow else erase slow in 0)");
  EXPECT_TRUE(program.shapes.empty());
}

} // namespace
} // namespace pcfc::test
