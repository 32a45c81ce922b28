// An object to an executable, through the system's C compiler.
#include "codegen/codegen.h"

#include "support/failure.h"
#include "system/child.h"
#include "system/held_signals.h"
#include "system/pipe.h"
#include "system/scratch_folder.h"
#include "system/system.h"

#include <fmt/format.h>
#include <llvm/ADT/SmallString.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Path.h>

#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <vector>

namespace pcfc::codegen {
namespace {

namespace fs = llvm::sys::fs;

#ifdef PCFC_SANITIZE
// The sanitizers' libraries belong to the compiler that built the runtime, and need shared ones.
constexpr bool can_be_self_contained = false;
constexpr std::array default_c_compiler = {PCFC_SANITIZING_COMPILER, PCFC_SANITIZER_FLAG};
#else
constexpr bool can_be_self_contained = true;
constexpr std::array default_c_compiler = {"cc"};
#endif

[[noreturn]] void fail(const std::string& message) {
  throw support::Failure(support::ExitStatus::rejected, message);
}

/// The library is found relative to pcfc's executable, so that an installation can be moved.
std::string runtime_library() {
  const std::string program = fs::getMainExecutable("pcfc", nullptr);
  llvm::SmallString<256> path(llvm::sys::path::parent_path(llvm::sys::path::parent_path(program)));
  llvm::sys::path::append(path, "lib", "pcfc", "libpcf_runtime.a");
  if (!fs::exists(path))
    fail(fmt::format("cannot find the runtime library '{}'\n"
                     "keep pcfc's bin and lib folders side by side",
                     path.c_str()));
  return std::string(path);
}

/// As in make, `$CC` is the start of a shell command. No shell is run if it would only split the
/// words. `$CC` may also be the unquoted path of a program, even one with spaces in it.
std::vector<std::string> c_compiler() {
  const llvm::StringRef setting = llvm::StringRef(system::environment("CC")).trim();
  if (setting.empty())
    return {default_c_compiler.begin(), default_c_compiler.end()};
  if (fs::can_execute(setting))
    return {setting.str()};
  if (setting.find_first_of("\"'\\=$`~#;&|<>(){}[]*?!\n") != llvm::StringRef::npos)
    return {"/bin/sh", "-c", setting.str() + " \"$@\"", "sh"};
  llvm::SmallVector<llvm::StringRef> words;
  llvm::SplitString(setting, words);
  return {words.begin(), words.end()};
}

/// For messages.
std::string name_of(const std::vector<std::string>& command) {
  return command[0] == "/bin/sh" ? std::string(system::environment("CC")) : command[0];
}

void run_linker(const std::vector<std::string>& command, const system::HeldSignals& signals) {
  // No exit status could tell a linker that did not start from one that failed.
  system::Pipe start_error;
  const auto start = [&] {
    pthread_sigmask(SIG_SETMASK, &signals.earlier_mask(), nullptr);
    dup2(STDOUT_FILENO, STDERR_FILENO);
    dprintf(start_error.writer(), "%s", system::execute(command).c_str());
    return 1;
  };
  system::Child linker(start, STDOUT_FILENO, system::ProcessGroup::own);
  start_error.close_writer();
  // The output ends when the linker's whole process group has gone. A held signal stays pending.
  while (!linker.output.has_ended() || !start_error.has_ended()) {
    system::Pipe::read_some({&linker.output, &start_error});
    if (signals.is_pending())
      linker.send(SIGTERM);
  }
  if (!start_error.text.empty())
    fail(fmt::format("cannot run '{}' to link the program: {}\n"
                     "install a C compiler or name one in CC; `pcfc run` needs none",
                     command[0], start_error.text));
  if (const int status = linker.wait(); status != 0)
    fail(fmt::format("linking with '{}' failed: {}\n{}", name_of(command),
                     WIFSIGNALED(status) ? strsignal(WTERMSIG(status))
                                         : fmt::format("exit status {}", WEXITSTATUS(status)),
                     linker.output.text));
}

} // namespace

std::string link(std::string_view object, Linkage linkage) {
  const system::HeldSignals signals;
  const system::ScratchFolder folder;
  const std::string input = folder.path("program.o");
  const std::string output = folder.path("program");
  system::write_output(input, object);

  std::vector<std::string> command = c_compiler();
  command.insert(command.end(),
                 {"-o", output, input, runtime_library(), "-lgmp", "-Wl,--gc-sections"});
  if (linkage == Linkage::self_contained && can_be_self_contained)
    command.emplace_back("-static");
  run_linker(command, signals);

  const auto executable = llvm::MemoryBuffer::getFile(output);
  if (!executable)
    fail(fmt::format("linking with '{}' made no executable", name_of(command)));
  return (*executable)->getBuffer().str();
}

} // namespace pcfc::codegen
