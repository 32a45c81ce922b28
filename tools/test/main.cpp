// pcf-test: runs programs, and holds them to the directives in their leading comments.

#include "dialect/dialect.h"
#include "frontend/load_dialect.h"
#include "harness/files.h"
#include "harness/tool.h"
#include "harness/workers.h"
#include "support/failure.h"
#include "system/system.h"
#include "test/check.h"
#include "test/diff.h"
#include "test/discover.h"
#include "test/junit.h"
#include "test/output_file.h"
#include "test/trial.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <chrono>
#include <iostream>

namespace pcfc::tools {
namespace {

constexpr const char* directives_help = R"(Directives, in a program's leading comments:
  -- expect: TEXT        the next line of standard output
  -- args: A B           starts a new run
  -- error: LINE [WORD]  the program is rejected, first on LINE, by a message that holds WORD
  -- diverges            it prints no further value
  -- flags: ...          options for pcfc
  -- steps: N            the stack machine, by name, takes exactly N transitions
  -- memory: MIB         the most memory that the -O2 executable may take

With --run or --compiler, any file that has a .out file beside it is a test too.)";

struct Request {
  std::vector<std::string> paths;
  std::string filter;
  std::string junit;
  ForeignOptions foreign;
  std::string dialect;
  Settings settings;
  std::uint64_t mebibytes = settings.limits.mebibytes;
  std::uint64_t jobs = available_processors();
  std::uint64_t least_engine_runs = 0;
  bool update = false;
  bool verbose = false;
};

void declare_options(Tool& tool, Request& request) {
  Settings& settings = request.settings;
  tool.operands("PATH", "Test files, and folders to search for them", request.paths);
  tool.option({"--filter", "REGEX", "Run only the tests whose path matches"}, request.filter);
  tool.flag("--update", "First rewrite the expectations from the reference semantics",
            request.update);
  tool.option({"--junit", "FILE", "Write the results as JUnit XML"}, request.junit);
  request.foreign.declare(tool);
  tool.choices(
      {"--languages", "LIST", "What the other compiler reads (default: pcf, if any test is in it)"},
      {frontend::language_names.begin(), frontend::language_names.end()},
      settings.foreign_languages);
  tool.option(
      {"--dialect", "NAME", "Run only the files with a .out in " + frontend::dialect_choices()},
      request.dialect);
  tool.option({"--pcfc", "PATH", "The pcfc to test (default: the one beside pcf-test)"},
              settings.pcfc);
  tool.choices({"--checks", "LIST", "What to check"},
               {"O0", "O1", "O2", "O3", "jit", "round-trip", "stack", "engines"}, settings.checks);
  tool.number({"-j,--jobs", "N", "Tests to run at once"}, request.jobs);
  tool.seconds({"--timeout", "SECONDS", "Processor time for each command"},
               settings.limits.seconds);
  tool.number({"--max-memory", "MIB", "Resident memory for each command"}, request.mebibytes);
  tool.seconds({"--patience", "SECONDS", "Processor time that counts as diverging"},
               settings.patience);
  tool.number({"--fuel", "N", "Steps for each reference engine"}, settings.fuel);
  tool.number({"--min-engine-runs", "N", "Fail if fewer runs of the engines finish"},
              request.least_engine_runs);
  tool.flag("--ignore-memory", "Ignore `memory:` directives, as under a sanitizer",
            settings.ignore_memory);
  tool.flag("-v,--verbose", "Also list the tests that pass or are skipped", request.verbose);
}

Settings settings_for(const Request& request, const dialect::Dialect* dialect) {
  Settings settings = request.settings;
  settings.limits = {.seconds = settings.limits.seconds, .mebibytes = request.mebibytes};
  if (settings.pcfc.empty())
    settings.pcfc = neighbouring_pcfc();
  settings.foreign = Foreign::from(request.foreign, dialect != nullptr ? dialect->extract : "");
  if (!settings.foreign && (dialect != nullptr || !settings.foreign_languages.empty()))
    throw support::Failure(support::ExitStatus::usage,
                           "--dialect and --languages need --run or --compiler");
  return settings;
}

/// Another compiler is taken to be one of PCF, unless no test is in PCF.
std::vector<std::string> usual_languages(const std::vector<std::string>& paths) {
  const auto is_pcf = [](const std::string& path) {
    return language_by_extension(path) == frontend::Language::pcf;
  };
  if (llvm::any_of(paths, is_pcf))
    return {"pcf"};
  return {frontend::language_names.begin(), frontend::language_names.end()};
}

bool is_for_pcfc_only(const TestCase& test, const Settings& settings) {
  return !llvm::is_contained(settings.foreign_languages, frontend::name_of(test.language())) ||
         !test.directives().flags.empty();
}

TestResult run_test(const std::string& path, const Settings& settings, bool updating) {
  try {
    if (const auto output_file = settings.foreign ? output_file_of(path) : std::nullopt) {
      check_output_file(path, *output_file, *settings.foreign, settings.limits);
      return {path, Status::passed};
    }
    if (updating && update(TestCase(path, settings.pcfc), settings))
      print(fmt::format("UPDATED {}\n", path));
    const TestCase test(path, settings.pcfc);
    if (settings.foreign && is_for_pcfc_only(test, settings))
      return {path, Status::skipped, "it needs pcfc's flags, or is in none of the --languages"};
    const Evidence evidence = check(test, settings);
    return {.path = path,
            .status = evidence.has_checked ? Status::passed : Status::skipped,
            .message = llvm::join(evidence.skipped, "\n"),
            .engine_runs = evidence.engine_runs};
  } catch (const TestFailure& failure) {
    return {path, Status::failed, failure.what()};
  } catch (const support::Failure& failure) {
    return {path, Status::failed, failure.what()};
  }
}

std::string describe(const TestResult& result) {
  std::string text;
  if (result.status == Status::passed)
    text = fmt::format("PASS {} ({:.2f} s)\n", result.path, result.seconds);
  else
    text = (result.status == Status::failed ? "FAIL " : "SKIP ") + result.path + "\n";
  for (const std::string& line : lines_of(result.message))
    text += (result.status == Status::passed ? "    skipped " : "    ") + line + "\n";
  return text;
}

/// Says how much the `engines` check has shown. False if that is below the floor.
bool report_engines(std::span<const TestResult> results, std::uint64_t floor) {
  std::uint64_t finished = 0;
  std::size_t skipped = 0;
  for (const TestResult& result : results) {
    finished += result.engine_runs;
    skipped += result.status != Status::failed && !result.message.empty() ? 1 : 0;
  }
  if (skipped > 0)
    print(fmt::format("{} skipped the engines check, on a run that no engine finished\n", skipped));
  if (floor > 0)
    print(fmt::format("{} engine runs finished, and at least {} must\n", finished, floor));
  return finished >= floor;
}

int run_tests(const Request& request) {
  const auto dialect =
      request.dialect.empty()
          ? nullptr
          : frontend::load_dialect(request.dialect, system::load_source, std::cerr);
  Settings settings = settings_for(request, dialect.get());
  const auto is_test = [&](const std::string& path) {
    if (dialect)
      return path.ends_with(dialect->extension) && output_file_of(path);
    return language_by_extension(path) || (settings.foreign && output_file_of(path));
  };
  const std::vector<std::string> paths = discover_tests(
      request.paths, request.filter, is_test,
      "a program in another language is a test only with --run or --compiler, a .out beside it, "
      "and the extension of any --dialect");
  if (settings.foreign_languages.empty())
    settings.foreign_languages = usual_languages(paths);
  std::vector<TestResult> results(paths.size());
  run_jobs(paths.size(), request.jobs, [&](std::uint64_t index) {
    const auto start = std::chrono::steady_clock::now();
    TestResult& result = results[index] = run_test(paths[index], settings, request.update);
    result.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (request.verbose || result.status == Status::failed)
      print(describe(result));
    return true;
  });

  const auto count = [&](Status status) {
    return std::ranges::count(results, status, &TestResult::status);
  };
  const bool has_enough = settings.foreign || report_engines(results, request.least_engine_runs);
  if (settings.foreign && count(Status::skipped) > 0)
    print(fmt::format("{} skipped, which need pcfc's flags or other --languages\n",
                      count(Status::skipped)));
  print(fmt::format("{} passed, {} failed\n", count(Status::passed), count(Status::failed)));
  if (!request.junit.empty())
    write_file(request.junit, junit_report(results));
  return count(Status::failed) == 0 && count(Status::passed) > 0 && has_enough ? 0 : 1;
}

} // namespace
} // namespace pcfc::tools

int main(int argc, char** argv) {
  using namespace pcfc::tools;
  Tool tool("pcf-test", "Runs programs, and holds them to their directives.", directives_help);
  Request request;
  declare_options(tool, request);
  return tool.run(argc, argv, [&] { return run_tests(request); });
}
