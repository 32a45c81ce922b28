#include "harness/interrupt.h"

#include <array>
#include <atomic>
#include <csignal>

namespace pcfc::tools {
namespace {

constexpr std::array interrupts{SIGINT, SIGTERM, SIGHUP, SIGPIPE};

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a signal handler sets it.
std::atomic<int> noted = 0;

/// A signal that is ignored, as under nohup, stays so.
void handle_interrupts(void (*handler)(int)) {
  for (const int signal : interrupts)
    if (std::signal(signal, handler) == SIG_IGN)
      std::signal(signal, SIG_IGN);
}

} // namespace

void defer_interrupts() {
  handle_interrupts([](int signal) { noted = signal; });
}

void resume_interrupts() {
  handle_interrupts(SIG_DFL);
  if (noted != 0)
    std::raise(noted);
}

void throw_if_interrupted() {
  if (noted != 0)
    throw Interrupted();
}

} // namespace pcfc::tools
