// pcf-reduce: shrinks a program, keeping it well typed, while a command succeeds on it.

#include "frontend/frontend.h"
#include "frontend/render.h"
#include "harness/files.h"
#include "harness/interrupt.h"
#include "harness/process.h"
#include "harness/tool.h"
#include "reduce/reducer.h"
#include "support/failure.h"
#include "system/deep_stack.h"
#include "system/input.h"

#include <fmt/format.h>
#include <llvm/Support/Path.h>

#include <unistd.h>

#include <iostream>

namespace pcfc::tools {
namespace {

using support::ExitStatus;

constexpr const char* usage_help = R"(COMMAND gets the path of each candidate as its last argument.
The smallest program on which it succeeds is printed, and FILE is left alone. For example:

  pcf-reduce slow.pcf -- sh -c 'pcfc --emit=machine "$0" | grep -q thunk')";

struct Request {
  std::string file;
  std::vector<std::string> command;
  double timeout = Limits().seconds;
  std::uint64_t mebibytes = Limits().mebibytes;
  double seconds = 0;
  frontend::Options options;
};

/// Shows the errors, if the program has any.
bool accept_original(frontend::Compilation& compilation) {
  try {
    frontend::read(compilation);
    return true;
  } catch (const support::Rejected&) {
    for (const support::Diagnostic& diagnostic : compilation.diagnostics.all())
      std::cerr << frontend::render(diagnostic, compilation.source);
    return false;
  }
}

int reduce_file(const Request& request) {
  frontend::Compilation original{system::load_source(request.file), request.options};
  if (!accept_original(original))
    throw support::Failure(ExitStatus::rejected, "only a well-typed program can be reduced");
  frontend::Options options = request.options;
  options.language = original.language();

  const ScratchFolder scratch;
  const std::string path = scratch.path(
      request.file == "-" ? "input.pcf" : llvm::sys::path::filename(request.file).str());
  const Command command = Command{request.command}.add({path});
  const auto run_on = [&](const std::string& text) {
    write_file(path, text);
    return run_command(command, {.seconds = request.timeout, .mebibytes = request.mebibytes});
  };

  std::string best(original.source.text());
  if (const Outcome first = run_on(best); !first.succeeded())
    throw support::Failure(
        ExitStatus::rejected,
        fmt::format("the command must succeed on '{}' itself, but it {}\n{}", request.file,
                    first.describe(),
                    llvm::StringRef(first.errors).take_front(2000).rtrim().str()));
  const auto interesting = [&](const std::string& text) {
    if (!is_well_typed(text, options) || !run_on(text).succeeded())
      return false;
    best = text;
    if (isatty(STDERR_FILENO) != 0)
      std::cerr << fmt::format("{} bytes\033[K\r", text.size());
    return true;
  };
  try {
    reduce(std::string(original.source.text()), original.language(), interesting,
           request.seconds > 0 ? std::optional(request.seconds) : std::nullopt);
  } catch (const Interrupted&) {
    std::cerr << "pcf-reduce: interrupted, with this as the smallest so far\n";
  }
  if (isatty(STDERR_FILENO) != 0)
    std::cerr << "\033[K";
  print(best);
  return 0;
}

} // namespace
} // namespace pcfc::tools

int main(int argc, char** argv) {
  using namespace pcfc::tools;
  Tool tool("pcf-reduce", "Shrinks a program while a command succeeds on it.", usage_help);
  Request request;
  tool.operand("FILE", "A program in any of pcfc's languages", request.file);
  tool.operands("COMMAND", "The test, after --", request.command);
  tool.seconds({"--timeout", "SECONDS", "Processor time for each run of COMMAND"}, request.timeout);
  tool.number({"--max-memory", "MIB", "Resident memory for each run"}, request.mebibytes);
  tool.seconds({"--seconds", "N", "Stop after this long"}, request.seconds);
  tool.flag("--total", "Keep the program in System T", request.options.total);
  tool.flag("--integers", "Read the numbers of PCF as integers", request.options.integers);
  return tool.run(argc, argv, [&] {
    int status = 0;
    pcfc::system::run_on_deep_stack([&] { status = reduce_file(request); });
    return status;
  });
}
