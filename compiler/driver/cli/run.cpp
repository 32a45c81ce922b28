// `pcfc run`.
#include "driver/cli/cli.h"

#include "driver/native.h"
#include "system/fatal.h"

#include <llvm/ADT/StringRef.h>

#include <unistd.h>

#include <iostream>

namespace pcfc::driver {
namespace {

/// The runtime writes its errors as plain text, so they are caught and written again.
int run_with_errors_restyled(llvm::function_ref<int()> work, const Console& console) {
  std::string output;
  const int status =
      run_in_child(work, STDERR_FILENO, [&](std::string_view text) { output += text; });
  if (llvm::StringRef message = output; message.consume_front("error: "))
    console.report_error(message);
  else
    std::cerr << output;
  return status;
}

} // namespace

int run(frontend::Frontend& program, std::span<const std::string> arguments,
        const Console& console) {
  frontend::Compilation& compilation = program.compilation();
  // The program keeps to a budget of its own.
  const codegen::Executable executable = [&] {
    const system::MemoryLimit limit;
    return load(program);
  }();
  console.flush(compilation);

  std::vector<std::string> command = {compilation.source.name()};
  command.insert(command.end(), arguments.begin(), arguments.end());
  const auto work = [&] { return executable.run(command); };
  return compilation.timer.run("run", [&] {
    return console.style() == frontend::Style::json ? run_with_errors_restyled(work, console)
                                                    : work();
  });
}

} // namespace pcfc::driver
