// Where a compilation's output goes.
#include "driver/cli/cli.h"

#include "frontend/load_dialect.h"
#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace pcfc::driver {
namespace {

namespace fs = llvm::sys::fs;

bool is_binary(const CommandLine& line) {
  return line.command == Command::compile && (!line.stage || line.stage == frontend::Stage::object);
}

std::string default_path(const CommandLine& line) {
  if (!is_binary(line))
    return "-";
  const llvm::StringRef name = llvm::sys::path::stem(line.file);
  const std::string stem = (support::names_json(line.file) ? name.rsplit('.').first : name).str();
  if (stem.empty() || stem == "-")
    return line.stage ? "a.o" : "a.out";
  return line.stage ? stem + ".o" : stem;
}

} // namespace

std::string output_path(const CommandLine& line) {
  std::string path = line.output.value_or(default_path(line));
  if (path == "-" || !fs::is_regular_file(path))
    return path;
  const auto refusal = [&](std::string_view what) {
    return support::Failure(
        support::ExitStatus::rejected,
        fmt::format("the output '{}' would overwrite {}\nname another output with -o", path, what));
  };
  if (fs::equivalent(path, line.file == "-" ? "/dev/stdin" : line.file))
    throw refusal("the input file");
  for (const std::string& prelude : line.preludes)
    if (fs::equivalent(path, prelude == "-" ? "/dev/stdin" : prelude))
      throw refusal("a prelude");
  if (line.dialect && frontend::is_dialect_file(*line.dialect) &&
      fs::equivalent(path, *line.dialect))
    throw refusal("the dialect's file");
  if (is_binary(line) && frontend::language_of(path))
    throw refusal("a source file");
  return path;
}

} // namespace pcfc::driver
