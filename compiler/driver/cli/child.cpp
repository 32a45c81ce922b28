// Work that may diverge, overflow or be interrupted, kept out of pcfc's own process.
#include "driver/cli/cli.h"

#include "support/failure.h"
#include "system/child.h"

#include <sys/wait.h>

#include <csignal>
#include <cstring>
#include <utility>

namespace pcfc::driver {

int run_in_child(llvm::function_ref<int()> work, int stream,
                 llvm::function_ref<void(std::string_view)> receive,
                 const std::atomic<bool>& interrupted) {
  system::Child child(work, stream);
  while (!child.output.has_ended() && !interrupted) {
    system::Pipe::read_some(&child.output);
    receive(std::exchange(child.output.text, ""));
  }
  if (interrupted)
    return static_cast<int>(support::ExitStatus::exhausted);
  const int status = child.wait();
  // The reader of the child's output has gone. pcfc ends as the child did, without a message.
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPIPE)
    std::raise(SIGPIPE);
  if (WIFSIGNALED(status))
    throw support::Failure(support::ExitStatus::exhausted,
                           std::string("the evaluation was stopped: ") +
                               strsignal(WTERMSIG(status)));
  return WEXITSTATUS(status);
}

} // namespace pcfc::driver
