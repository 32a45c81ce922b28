#include "unit/lrec/programs.h"

#include <gmock/gmock.h>

namespace pcfc::test {
namespace {

using namespace lrec;
using testing::HasSubstr;

class Verify : public testing::Test {
protected:
  std::string problem_with(TermId term) {
    program.results = {{term, program.type_of(term)}};
    return problem();
  }
  std::string problem() const {
    try {
      verify(program);
    } catch (const support::Failure& failure) {
      EXPECT_EQ(failure.status(), support::ExitStatus::bug);
      return failure.what();
    }
    return "";
  }
  TermId use() { return program.add(Use{x}); }
  TermId zero() { return program.add_numeral(0); }
  TermId lambda(TermId body) { return program.add(Lambda{x, body}); }

  Program program;
  VariableId x = program.variables.add({"x", Types::number, {}});
};

TEST_F(Verify, WantsEachVariableUsedOnce) {
  EXPECT_EQ(problem_with(lambda(use())), "");
  EXPECT_THAT(problem_with(lambda(zero())), HasSubstr("is never used"));
  EXPECT_THAT(problem_with(lambda(program.add(Pair{use(), use()}))), HasSubstr("is used twice"));
  EXPECT_THAT(problem_with(use()), HasSubstr("is not in scope"));
  EXPECT_THAT(problem_with(program.add(Pair{lambda(use()), lambda(use())})),
              HasSubstr("has two binders"));
}

TEST_F(Verify, WantsBranchesToShareTheirVariables) {
  EXPECT_EQ(problem_with(lambda(program.add(Branch{zero(), use(), use()}))), "");
  EXPECT_THAT(problem_with(lambda(program.add(Branch{zero(), use(), zero()}))),
              HasSubstr("only one branch"));
  EXPECT_THAT(problem_with(lambda(program.add(Branch{zero(), zero(), use()}))),
              HasSubstr("only one branch"));
}

TEST_F(Verify, WantsATree) {
  const TermId shared = zero();
  EXPECT_THAT(problem_with(program.add(Pair{shared, shared})), HasSubstr("two parents"));
}

TEST_F(Verify, ChecksTypes) {
  EXPECT_THAT(problem_with(program.add(Successor{lambda(use())})),
              HasSubstr("the operand of S has type N -o N, not N"));
  EXPECT_THAT(problem_with(program.add_constant(Builtin::succ, Types::number)),
              HasSubstr("`succ` has type N"));
  EXPECT_THAT(problem_with(program.add_constant(Builtin::make, Types::boolean)),
              HasSubstr("Bool or Int"));
  program.results = {{lambda(use()), Types::boolean}};
  EXPECT_THAT(problem(), HasSubstr("annotation"));
}

TEST_F(Verify, WantsDefinitionsInOrder) {
  const DefinitionId loop = program.definitions.add({"loop", zero(), {}});
  const TermId body = program.add(Reference{loop});
  program.definitions[loop].body = body;
  EXPECT_THAT(problem(), HasSubstr("not to an earlier definition"));
}

} // namespace
} // namespace pcfc::test
