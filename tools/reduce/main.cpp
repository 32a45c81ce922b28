// pcf-reduce: shrinks a program, keeping it well typed, while a command succeeds on it.

#include "dialect/dialect.h"
#include "frontend/frontend.h"
#include "frontend/load_dialect.h"
#include "frontend/render.h"
#include "harness/files.h"
#include "harness/interrupt.h"
#include "harness/process.h"
#include "harness/tool.h"
#include "reduce/reducer.h"
#include "support/failure.h"
#include "system/system.h"

#include <fmt/format.h>
#include <llvm/Support/Path.h>

#include <unistd.h>

#include <cstdio>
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
  std::string dialect;
  frontend::Options options;
};

/// The program as the command gets it: in the dialect, if there is one. Throws Rejected.
std::string as_written(frontend::Compilation& compilation) {
  const auto program = frontend::read(compilation);
  return compilation.options.dialect ? program->emit(frontend::Stage::source)
                                     : std::string(compilation.source.text());
}

std::optional<std::string> write_candidate(const std::string& text,
                                           const frontend::Options& options) {
  frontend::Compilation candidate{support::SourceFile("candidate", text), options};
  try {
    return as_written(candidate);
  } catch (const support::Rejected&) {
    return std::nullopt;
  } catch (const support::Failure&) {
    return std::nullopt;
  }
}

/// Shows the errors, if the program has any.
std::string write_original(frontend::Compilation& original) {
  try {
    return as_written(original);
  } catch (const support::Rejected&) {
    for (const support::Diagnostic& diagnostic : original.diagnostics.all())
      std::cerr << frontend::render(diagnostic, original.source);
    throw support::Failure(
        ExitStatus::rejected,
        fmt::format("only a well-typed program{} can be reduced",
                    original.options.dialect ? " that the dialect can say" : ""));
  }
}

std::string candidate_name(const std::string& file, const frontend::Options& options) {
  const std::string name = file == "-" ? "input.pcf" : llvm::sys::path::filename(file).str();
  return options.dialect ? llvm::sys::path::stem(name).str() + options.dialect->extension : name;
}

/// For a command that has taken every candidate. It may be right, unless it needs no file at all.
void suspect_command(const Request& request, bool needs_file) {
  const std::string help = fmt::format(
      "help: it must read its last argument, which is \"$0\" after `sh -c`, and not '{}'",
      request.file);
  if (!needs_file)
    throw support::Failure(ExitStatus::rejected,
                           "the command succeeds even with no candidate to read\n" + help);
  std::cerr << "pcf-reduce: warning: the command succeeded on every candidate\n" << help << '\n';
}

/// Drops the latest programs, until one passes the test again.
void keep_what_repeats(std::vector<std::string>& taken, Predicate passes) {
  if (passes(taken.back()))
    return;
  std::cerr << "pcf-reduce: warning: the smallest program does not repeat its success, so the "
               "command is unreliable\n";
  do
    taken.pop_back();
  while (!taken.empty() && !passes(taken.back()));
  if (taken.empty())
    throw support::Failure(ExitStatus::rejected,
                           "not even the original program repeats its success");
}

int reduce_file(const Request& request) {
  frontend::Options options = request.options;
  if (!request.dialect.empty())
    options.dialect = frontend::load_dialect(request.dialect, system::load_source, std::cerr);
  if (options.dialect && options.dialect->extension != ".pcf" &&
      request.file.ends_with(options.dialect->extension))
    throw support::Failure(ExitStatus::usage,
                           "pcf-reduce reads PCF, and writes each candidate in the dialect\n"
                           "help: `pcf-fuzz --first N --count 1` reduces its program N again");
  frontend::Compilation original{system::load_source(request.file), options};
  // The original, and then each candidate that was taken.
  std::vector<std::string> taken{write_original(original)};
  options.language = original.language();

  const ScratchFolder scratch;
  const std::string path = scratch.path(candidate_name(request.file, options));
  const auto run = [&] {
    return run_command(Command{request.command}.add({path}),
                       {.seconds = request.timeout, .mebibytes = request.mebibytes});
  };
  write_file(path, taken.back());
  if (const Outcome first = run(); !first.succeeded())
    throw support::Failure(
        ExitStatus::rejected,
        fmt::format("the command must succeed on '{}' itself, but it {}\n{}", request.file,
                    first.describe(),
                    llvm::StringRef(first.errors).take_front(2000).rtrim().str()));

  std::size_t tried = 0;
  const auto interesting = [&](const std::string& text) {
    const std::optional<std::string> written = write_candidate(text, options);
    if (!written)
      return false;
    write_file(path, *written);
    ++tried;
    if (!run().succeeded())
      return false;
    taken.push_back(*written);
    if (isatty(STDERR_FILENO) != 0)
      std::cerr << fmt::format("{} bytes\033[K\r", written->size());
    return true;
  };
  try {
    reduce(std::string(original.source.text()), original.language(), interesting,
           request.seconds > 0 ? std::optional(request.seconds) : std::nullopt);
    if (tried > 0 && taken.size() == tried + 1) {
      std::remove(path.c_str());
      suspect_command(request, /*needs_file=*/!run().succeeded());
    }
    keep_what_repeats(taken, [&](const std::string& text) {
      write_file(path, text);
      return run().succeeded();
    });
  } catch (const Interrupted&) {
    std::cerr << "pcf-reduce: interrupted, with this as the smallest so far\n";
  }
  if (isatty(STDERR_FILENO) != 0)
    std::cerr << "\033[K";
  print(taken.back());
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
  tool.option({"--dialect", "NAME",
               "Write each candidate, and the result, in " + pcfc::frontend::dialect_choices()},
              request.dialect);
  return tool.run(argc, argv, [&] {
    int status = 0;
    pcfc::system::run_on_deep_stack([&] { status = reduce_file(request); });
    return status;
  });
}
