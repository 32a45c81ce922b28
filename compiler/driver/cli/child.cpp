#include "driver/cli/child.h"

#include "support/failure.h"
#include "support/pipe.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <utility>

namespace pcfc::driver {
namespace {

[[noreturn]] void fail(const std::string& what, const char* cause) {
  throw support::Failure(support::ExitStatus::exhausted, what + ": " + cause);
}

} // namespace

int run_in_child(llvm::function_ref<int()> work, int stream,
                 llvm::function_ref<void(std::string_view)> receive,
                 const std::atomic<bool>& interrupted) {
  support::Pipe output;
  const pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(output.writer(), stream);
    _exit(work());
  }
  output.close_writer();
  if (child < 0)
    fail("cannot start the evaluation", std::strerror(errno));

  while (!output.has_ended() && !interrupted) {
    support::Pipe::read_some(&output);
    receive(std::exchange(output.text, ""));
  }
  if (interrupted)
    kill(child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (WIFSIGNALED(status) && !interrupted)
    fail("the evaluation was stopped", strsignal(WTERMSIG(status)));
  return WIFEXITED(status) ? WEXITSTATUS(status) : static_cast<int>(support::ExitStatus::exhausted);
}

} // namespace pcfc::driver
