#include "test/discover.h"

#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringSet.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Regex.h>

namespace pcfc::tools {
namespace {

namespace fs = llvm::sys::fs;
using support::ExitStatus;
using support::Failure;

std::vector<std::string> programs_at(const std::string& path, IsTest is_test) {
  bool is_folder = false;
  std::error_code error = fs::is_directory(path, is_folder);
  if (!error && !is_folder)
    return {path};

  std::vector<std::string> programs;
  for (fs::recursive_directory_iterator entry(path, error, /*follow_symlinks=*/false), end;
       entry != end && !error; entry.increment(error)) {
    if (llvm::sys::path::filename(entry->path()).starts_with('.'))
      entry.no_push();
    else if (!fs::is_directory(entry->path()) && is_test(entry->path()))
      programs.push_back(entry->path());
  }
  if (error)
    throw Failure(ExitStatus::rejected, fmt::format("cannot read '{}': {}", path, error.message()));
  llvm::sort(programs);
  return programs;
}

} // namespace

std::vector<std::string> discover_tests(const std::vector<std::string>& paths,
                                        const std::string& filter, IsTest is_test,
                                        std::string_view help) {
  const llvm::Regex pattern(filter.empty() ? "." : filter);
  if (std::string error; !pattern.isValid(error))
    throw Failure(ExitStatus::usage,
                  fmt::format("--filter: '{}' is not a regular expression: {}", filter, error));

  std::vector<std::string> tests;
  llvm::StringSet<> seen;
  for (const std::string& path : paths)
    for (const std::string& program : programs_at(path, is_test))
      if (pattern.match(program) && seen.insert(program).second)
        tests.push_back(program);
  if (tests.empty())
    throw Failure(ExitStatus::rejected, filter.empty()
                                            ? fmt::format("found no tests\nhelp: {}", help)
                                            : "no test matches --filter");
  return tests;
}

} // namespace pcfc::tools
