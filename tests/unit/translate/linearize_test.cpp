// The constructs that the translation never gives to `linearize`, but the optimiser does.
#include "lrec/print.h"
#include "lrec/program.h"

#include <gmock/gmock.h>

namespace pcfc::lrec {
namespace {

class Linearize : public ::testing::Test {
protected:
  TermId use(VariableId variable) { return program.add(Use{variable}); }
  TermId pair(TermId first, TermId second) { return program.add(Pair{first, second}); }

  /// Linearizes \x y. body.
  std::string linearized(TermId body) {
    const TermId function = program.add(Lambda{x, program.add(Lambda{y, body})});
    program.results.push_back({function, program.type_of(function)});
    linearize(program);
    verify(program);
    return print(program);
  }

  // NOLINTBEGIN(*-non-private-member-variables-in-classes): a fixture's tests share them.
  Program program;
  VariableId x = program.variables.add({"x", Types::number, {}});
  VariableId y = program.variables.add({"y", Types::number, {}});
  // NOLINTEND(*-non-private-member-variables-in-classes)
};

TEST_F(Linearize, EachBranchErasesWhatOnlyTheOtherUses) {
  EXPECT_THAT(linearized(program.add(Branch{program.add_numeral(0), use(x), use(y)})),
              ::testing::HasSubstr("ifz 0 then erase y in x else erase x in y"));
}

TEST_F(Linearize, BranchesShareOneCopy) {
  const TermId inner = program.add(Branch{use(y), use(x), use(x)});
  const std::string text = linearized(program.add(Branch{use(x), inner, use(x)}));
  EXPECT_THAT(text, ::testing::HasSubstr("copy x as x1, x2 in"));
  EXPECT_THAT(text, ::testing::HasSubstr("ifz y then x2 else x2"));
}

TEST_F(Linearize, PassesThroughRecursors) {
  const auto constant_function = [&](TypeId type, TermId body) {
    return program.add(Lambda{program.variables.add({"p", type, {}}), body});
  };
  const TermId counter = pair(use(x), use(y));
  const TermId step = constant_function(Types::number, program.add(Successor{use(x)}));
  const TermId update = constant_function(program.type_of(counter), pair(use(y), use(x)));
  EXPECT_THAT(linearized(program.add(Rec{counter, use(x), step, update})),
              ::testing::HasSubstr("copy y as"));
}

TEST_F(Linearize, LeavesALinearProgramAlone) {
  const std::string once = linearized(pair(use(x), use(x)));
  linearize(program);
  EXPECT_EQ(print(program), once);
}

} // namespace
} // namespace pcfc::lrec
