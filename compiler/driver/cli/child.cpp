#include "driver/cli/child.h"

#include "support/failure.h"

#include <llvm/ADT/ScopeExit.h>

#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

namespace pcfc::driver {
namespace {

[[noreturn]] void fail(const std::string& what, const char* cause) {
  throw support::Failure(support::ExitStatus::exhausted, what + ": " + cause);
}

/// Reads to the end, unless `interrupted` is set first.
std::string read_until(int pipe, const std::atomic<bool>& interrupted) {
  // A signal that comes just before `poll` does not wake it.
  constexpr int patience_ms = 100;
  std::string text;
  std::array<char, 4096> piece{};
  pollfd event{pipe, POLLIN, 0};
  while (!interrupted) {
    if (poll(&event, 1, patience_ms) <= 0)
      continue;
    const ssize_t count = read(pipe, piece.data(), piece.size());
    if (count <= 0)
      break;
    text.append(piece.data(), static_cast<std::size_t>(count));
  }
  return text;
}

} // namespace

ChildOutcome run_in_child(llvm::function_ref<int()> work, int stream,
                          const std::atomic<bool>& interrupted) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0)
    fail("cannot start the evaluation", std::strerror(errno));
  const auto close_reading_end = llvm::make_scope_exit([&] { close(ends[0]); });
  const pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(ends[1], stream);
    _exit(work());
  }
  close(ends[1]);
  if (child < 0)
    fail("cannot start the evaluation", std::strerror(errno));

  std::string output = read_until(ends[0], interrupted);
  if (interrupted)
    kill(child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (WIFSIGNALED(status) && !interrupted)
    fail("the evaluation was stopped", strsignal(WTERMSIG(status)));
  return {WIFEXITED(status) ? WEXITSTATUS(status)
                            : static_cast<int>(support::ExitStatus::exhausted),
          std::move(output)};
}

} // namespace pcfc::driver
