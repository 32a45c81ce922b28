#include "system/child.h"

#include "support/failure.h"

#include <llvm/Support/Errno.h>

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <utility>

namespace pcfc::system {

Child::Child(llvm::function_ref<int()> work, int stream, ProcessGroup group) : group_(group) {
  const pid_t parent = getpid();
  id_ = fork();
  if (id_ < 0)
    throw support::Failure(support::ExitStatus::exhausted,
                           "cannot start a process: " + llvm::sys::StrError());
  // Parent and child both do this, so that the group exists whichever of them runs first.
  if (group == ProcessGroup::own)
    setpgid(id_, id_);
  if (id_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    // The parent may have died before the line above.
    if (getppid() != parent)
      std::raise(SIGKILL);
    dup2(output.writer(), stream);
    // No exception may carry the child back into its parent's work.
    [&]() noexcept { _exit(work()); }();
  }
  output.close_writer();
}

Child::~Child() {
  if (id_ == 0)
    return;
  send(SIGKILL);
  llvm::sys::RetryAfterSignal(-1, waitpid, id_, nullptr, 0);
}

void Child::send(int signal) const {
  if (id_ != 0)
    kill(group_ == ProcessGroup::own ? -id_ : id_, signal);
}

int Child::wait(rusage* usage) {
  const pid_t child = std::exchange(id_, 0);
  int status = 0;
  if (llvm::sys::RetryAfterSignal(-1, wait4, child, &status, 0, usage) < 0)
    throw support::Failure(support::ExitStatus::exhausted,
                           "cannot wait for a process: " + llvm::sys::StrError());
  return status;
}

std::string execute(std::vector<std::string> command) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command)
    words.push_back(word.data());
  words.push_back(nullptr);
  execvp(words[0], words.data());
  return llvm::sys::StrError();
}

} // namespace pcfc::system
