#include "system/child.h"

#include "support/failure.h"

#include <llvm/Support/Errno.h>

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <utility>

namespace pcfc::system {

int wait_for(pid_t child, rusage* usage) {
  int status = 0;
  if (llvm::sys::RetryAfterSignal(-1, wait4, child, &status, 0, usage) < 0)
    throw support::Failure(support::ExitStatus::exhausted,
                           "cannot wait for a process: " + llvm::sys::StrError());
  return status;
}

Child::Child(llvm::function_ref<int()> work, int stream) {
  const pid_t parent = getpid();
  id_ = fork();
  if (id_ < 0)
    throw support::Failure(support::ExitStatus::exhausted,
                           "cannot start a process: " + llvm::sys::StrError());
  if (id_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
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
  kill(id_, SIGKILL);
  llvm::sys::RetryAfterSignal(-1, waitpid, id_, nullptr, 0);
}

int Child::wait() {
  return wait_for(std::exchange(id_, 0));
}

} // namespace pcfc::system
