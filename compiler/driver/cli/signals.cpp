#include "driver/cli/signals.h"

#include "system/fatal.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/ErrorHandling.h>

#include <csignal>
#include <cstring>

namespace pcfc::driver {
namespace {

#ifdef PCFC_SANITIZE
// The sanitizers explain a crash better.
constexpr bool sanitized = true;
#else
constexpr bool sanitized = false;
#endif

// A signal handler has no other way to tell or be told.
// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables)
std::atomic<const support::PassTimer*> current_timer = nullptr;
std::atomic<bool> interrupted = false;
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

/// Allocates nothing, and writes nothing that JSON would have to escape.
[[noreturn]] void die_of_bug(llvm::StringRef cause) {
  llvm::SmallString<512> message("internal error: ");
  if (const support::PassTimer* const timer = current_timer; timer && !timer->running().empty())
    message.append({"in pass '", timer->running(), "': "});
  for (const char byte : cause.take_front(400))
    message += byte == '"' || byte == '\\' || byte < ' ' ? ' ' : byte;
  system::die(support::ExitStatus::bug, message.str());
}

void handle(int signal, void (*handler)(int), unsigned flags) {
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = static_cast<int>(flags);
  sigaction(signal, &action, nullptr);
}

} // namespace

void report_crashes(frontend::Style style) {
  static const std::string frame = render_error("@", style);
  const std::size_t hole = frame.find('@');
  system::frame_fatal_messages(std::string_view(frame).substr(0, hole),
                               std::string_view(frame).substr(hole + 1));
  llvm::install_fatal_error_handler([](void*, const char* reason, bool) { die_of_bug(reason); });
  if (!sanitized)
    for (const int signal : {SIGSEGV, SIGBUS, SIGILL, SIGTRAP, SIGFPE, SIGABRT})
      handle(signal, [](int number) { die_of_bug(sigdescr_np(number)); }, SA_ONSTACK);
}

void blame_crashes_on(const support::PassTimer* timer) {
  current_timer = timer;
}

std::atomic<bool>& catch_interrupts(bool second_is_fatal) {
  handle(SIGINT, [](int) { interrupted = true; }, second_is_fatal ? SA_RESETHAND : 0);
  return interrupted;
}

} // namespace pcfc::driver
