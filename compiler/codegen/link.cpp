#include "codegen/link.h"

#include "support/failure.h"
#include "system/child.h"
#include "system/held_signals.h"
#include "system/inherited.h"
#include "system/output.h"
#include "system/pipe.h"
#include "system/scratch_folder.h"

#include <fmt/format.h>
#include <llvm/ADT/SmallString.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Path.h>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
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

/// It lies beside pcfc's own folder, so that an installation can be moved.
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

/// As in make, `$CC` is the start of a command for the shell, which is left out if it would only
/// split the words. A path with spaces may also stand there bare.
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

/// The child leads a process group, so that it can be stopped together with its own children.
pid_t spawn(std::vector<std::string> command, int output, const sigset_t& signal_mask) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command)
    words.push_back(word.data());
  words.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
  posix_spawnattr_setsigmask(&attributes, &signal_mask);
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &actions, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    fail(fmt::format("cannot run '{}' to link the program: {}\n"
                     "install a C compiler or name one in CC; `pcfc run` needs none",
                     command[0], std::strerror(error)));
  return child;
}

void run_linker(const std::vector<std::string>& command, const system::HeldSignals& signals) {
  system::Pipe output;
  const pid_t child = spawn(command, output.writer(), signals.earlier_mask());
  output.close_writer();
  // The text ends when the child's whole group has gone. A held signal stays pending.
  while (!output.has_ended()) {
    system::Pipe::read_some(&output);
    if (signals.is_pending())
      kill(-child, SIGTERM);
  }
  if (const int status = system::wait_for(child); status != 0)
    fail(fmt::format("linking with '{}' failed: {}\n{}", name_of(command),
                     WIFSIGNALED(status) ? strsignal(WTERMSIG(status))
                                         : fmt::format("exit status {}", WEXITSTATUS(status)),
                     output.text));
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
