#include "test/output_file.h"

#include "harness/files.h"
#include "support/failure.h"
#include "system/system.h"
#include "test/trial.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace pcfc::tools {
namespace {

/// Nothing for a file that is missing or is not text.
std::optional<std::string> text_in(const std::string& path) {
  if (!llvm::sys::fs::is_regular_file(path))
    return std::nullopt;
  try {
    return std::string(system::load_source(as_operand(path)).text());
  } catch (const support::Failure&) {
    return std::nullopt;
  }
}

/// A file with a malformed directive counts, so that its test shows the mistake.
bool has_directives(const std::string& text) {
  try {
    return read_directives(text) != Directives();
  } catch (const support::Failure&) {
    return true;
  }
}

} // namespace

std::optional<std::string> output_file_of(const std::string& path) {
  const llvm::StringRef extension = llvm::sys::path::extension(path);
  if (extension == ".out")
    return std::nullopt;
  for (const std::string& stem : {path, path.substr(0, path.size() - extension.size())}) {
    const std::optional<std::string> program =
        text_in(stem + ".out") ? text_in(path) : std::nullopt;
    if (program && !(language_by_extension(path) && has_directives(*program)))
      return stem + ".out";
  }
  return std::nullopt;
}

void check_output_file(const std::string& path, const std::string& output_file,
                       const Foreign& foreign, const Limits& limits) {
  // The commands get a copy. What they wrote beside the original would be a test the next time.
  const ScratchFolder scratch;
  const std::string copy = scratch.path(llvm::sys::path::filename(path).str());
  write_file(copy, read_file(path));
  const std::string program = scratch.path(program_name);
  const std::string shown_program = std::string("./") + program_name;
  const auto shown_as = [](Command command, const Command& shown) {
    command.spelt_out = shown.spelt_out.empty() ? shown.show() : shown.spelt_out;
    return command;
  };

  std::optional<Trial> compiler;
  if (const std::optional<Command> build = foreign.compile(copy, program))
    compiler
        .emplace("compiling with --compiler",
                 shown_as(*build, foreign.compile(as_operand(path), shown_program).value()), limits)
        .demand_success();
  Trial trial(compiler ? "with --compiler" : "with --run",
              shown_as(foreign.run(copy, program), foreign.run(as_operand(path), shown_program)),
              limits, compiler ? compiler->recipe() : "");
  trial.keep_values(foreign);
  const std::string expected = text_in(output_file).value_or("");
  trial.demand({.expected = trimmed_lines(llvm::StringRef(expected).rtrim())});
}

} // namespace pcfc::tools
