#include "stack/stack.h"

#include "lrec/expansion/expand.h"
#include "unit/lrec/programs.h"

#include <gmock/gmock.h>

namespace pcfc::test {
namespace {

using namespace stack;
using testing::HasSubstr;

/// What the verifier says once `damage` has changed the frame REC', which has every kind of use.
std::string complaint(llvm::function_ref<void(Routine&)> damage) {
  Program program = compile(lrec::expand(read(R"(put "" (add 1 (pred 3)))")), false);
  for (Routine& routine : program.routines)
    if (routine.name == "REC'")
      damage(routine);
  try {
    verify(program);
  } catch (const support::Failure& failure) {
    return failure.what();
  }
  return "";
}

Succ& succ_of(Routine& frame) {
  return std::get<Succ>(frame.instructions[1].operation);
}

TEST(StackVerifier, AcceptsCompiledCode) {
  EXPECT_EQ(complaint([](Routine&) {}), "");
}

TEST(StackVerifier, WantsEachVariableUsedOnceOnEachPath) {
  EXPECT_THAT(complaint([](Routine& it) { succ_of(it).copied.pop_back(); }),
              HasSubstr("used twice"));
  EXPECT_THAT(complaint([](Routine& it) { succ_of(it).copied.push_back(it.environment[0]); }),
              HasSubstr("never used"));
  EXPECT_THAT(
      complaint([](Routine& it) { std::get<Zero>(it.instructions[0].operation).erased.clear(); }),
      HasSubstr("never used"));
}

TEST(StackVerifier, WantsClosuresToFitTheirRoutines) {
  EXPECT_THAT(
      complaint([](Routine& it) { std::get<Closure>(succ_of(it).argument).terms.pop_back(); }),
      HasSubstr("does not fit"));
  EXPECT_THAT(complaint([](Routine& it) { it.role = Role::redex; }), HasSubstr("mixed up"));
}

TEST(StackVerifier, WantsAnEndToEachRoutine) {
  EXPECT_THAT(complaint([](Routine& it) { it.instructions.pop_back(); }),
              HasSubstr("last instruction"));
}

} // namespace
} // namespace pcfc::test
