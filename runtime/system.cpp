#include "runtime/system.h"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <initializer_list>

namespace pcfc::runtime {

int write_all(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(file, bytes.data(), bytes.size());
    if (count >= 0)
      bytes.remove_prefix(static_cast<std::size_t>(count));
    else if (pollfd room{file, POLLOUT, 0}; errno == EAGAIN)
      poll(&room, 1, -1);
    else if (errno != EINTR)
      return errno;
  }
  return 0;
}

void stop(ExitStatus status, const char* message) {
  for (const char* const part : {"error: ", message, "\n"})
    write_all(STDERR_FILENO, part);
  _exit(status);
}

void out_of_memory() {
  stop(exhausted, "out of memory");
}

void reset_inherited_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGCHLD, SIGPIPE, SIGPROF, SIGSEGV}) {
    struct sigaction action{};
    if (sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN)
      std::signal(signal, SIG_DFL);
    sigaddset(&signals, signal);
  }
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  // A write beyond `ulimit -f` should fail as on a full disk, and not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
}

} // namespace pcfc::runtime
