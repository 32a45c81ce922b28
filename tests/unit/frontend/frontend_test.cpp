// The languages behind their one interface.
#include "frontend/frontend.h"

#include "frontend/engines.h"

#include <gtest/gtest.h>

#include <sstream>

namespace pcfc::frontend {
namespace {

TEST(Frontend, RunsAProgramOnEveryEngine) {
  for (const Engine engine : {Engine::source, Engine::machine, Engine::natural, Engine::reduce}) {
    Compilation compilation{{"sum.pcf", "1 + 2"}, {.engine = engine}};
    support::Stepper stepper;
    std::ostringstream out;
    evaluate(*read(compilation), {{}, stepper, out});
    EXPECT_EQ(out.str(), "3\n") << name_of(engine);
  }
}

// The untyped calculi have open terms, so no name is unknown to them.
TEST(Frontend, AnUnknownNameGetsTheSameMessageInEveryLanguage) {
  for (const Language language : {Language::pcf, Language::lrec, Language::rec, Language::lily}) {
    Compilation compilation{{"test", "stranger"}, {.language = language}};
    EXPECT_THROW(read(compilation), support::Rejected);
    EXPECT_EQ(compilation.diagnostics.all().at(0).message, "`stranger` is not defined");
  }
}

} // namespace
} // namespace pcfc::frontend
