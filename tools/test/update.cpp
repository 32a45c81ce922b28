// Rewriting a test's expectations from the reference semantics.
#include "test/check.h"

#include "harness/files.h"
#include "test/diff.h"
#include "test/trial.h"

#include <fmt/format.h>

namespace pcfc::tools {
namespace {

/// The error that the program has, if any. The test's word is kept while a message still holds it.
std::optional<ExpectedError> find_error(const TestCase& test, const Settings& settings) {
  const ScratchFolder scratch;
  const std::string output = scratch.path("output");
  const Trial pcfc("pcfc",
                   test.compiles() ? test.compile({"--color=never", "--emit=lrec", "-o", output})
                                   : test.diagnose(output),
                   settings.limits);
  const std::optional<std::uint64_t> line = pcfc.error_line();
  if (!pcfc.outcome().exited_with(1) || !line)
    return std::nullopt;
  const std::string word = test.directives().error.value_or(ExpectedError{}).word;
  return ExpectedError{*line, pcfc.mentions(word) ? word : ""};
}

Run rerun(const TestCase& test, const Settings& settings, Run run) {
  EngineFlags options = test.reference();
  if (run.diverges)
    options.push_back(fmt::format("--fuel={}", settings.fuel));
  const Trial reference("the reference",
                        test.emits() ? test.compile({}) : test.evaluate(options).add(run.arguments),
                        settings.limits);
  // Only a person can say that a program diverges: the reference may just be slow.
  if (reference.outcome().exhausted() && !run.diverges)
    reference.fail(reference.outcome().describe(), "help: if it never ends, write `-- diverges`\n");
  run.diverges = reference.outcome().exhausted();
  if (!run.diverges)
    reference.demand_success();
  run.expected = lines_of(reference.outcome().output);

  if (run.steps && !run.diverges) {
    options = test.step_counter();
    options.emplace_back("--steps");
    const Trial counter("counting steps", test.evaluate(options).add(run.arguments),
                        settings.limits);
    counter.demand_success();
    run.steps = counter.figure("steps");
  }
  return run;
}

} // namespace

bool update(const TestCase& test, const Settings& settings) {
  Directives fresh = test.directives();
  // A .lam term runs even where `check` finds that it is not linear.
  if (fresh.error || test.language() != frontend::Language::lam)
    fresh.error = find_error(test, settings);
  if (fresh.error && !fresh.runs.empty())
    throw TestFailure(fmt::format("the program has an error on line {}\n"
                                  "help: mend it, or delete the runs to expect the error",
                                  fresh.error->line));
  if (!fresh.error && fresh.runs.empty())
    fresh.runs.emplace_back();
  for (Run& run : fresh.runs)
    run = rerun(test, settings, run);
  if (fresh == test.directives())
    return false;

  const std::string bytes = read_file(test.path());
  if (bytes.find('\0') != std::string::npos)
    throw TestFailure("cannot rewrite a file in UTF-16\nhelp: save it in UTF-8");
  write_file(test.path(), with_directives(bytes, fresh));
  return true;
}

} // namespace pcfc::tools
