// Most of the time that an endless recursion takes goes on getting gigabytes of fresh pages, whose
// frames are never read. So a copy of the process, the scout, runs ahead with just two windows of
// stack: whenever it needs a third, it moves the pages of the oldest there. It does the same with
// the chunks of the heap, which a lazy argument fills as the recursion goes down.
//
// A program is deterministic, so if the scout comes to the bottom of the stack, the process would
// too. Anything else ends the scout with no verdict, and the process goes on as if it had not been:
// a touch of a window or a chunk that is gone, any output, or slow progress.
#include "runtime/scout.h"

#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstddef>
#include <utility>

namespace pcfc::runtime {
namespace {

/// One huge page.
constexpr std::ptrdiff_t window = std::ptrdiff_t{2} << 20;
/// A recursion that takes longer over one window does not spend its time on pages.
constexpr itimerval patience{.it_interval = {}, .it_value = {.tv_sec = 0, .tv_usec = 25'000}};
constexpr int overflow_status = 100;

struct Scout {
  char* bottom;
  /// Where it set out, and the end of its newest window.
  char* start;
  char* edge;
  /// The last two chunks that it has added to the heap.
  char* older_chunk;
  char* newer_chunk;
};
Scout scout; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables): for the signal handler

bool move_pages(char* from, char* to, std::size_t size) {
  // The hole is filled, or the heap might be given it.
  return mremap(from, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, to) != MAP_FAILED &&
         mmap(from, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED;
}

bool open_next_window() {
  char* const oldest = scout.edge + window;
  const std::ptrdiff_t size = std::min(window, scout.edge - scout.bottom);
  scout.edge -= size;
  if (oldest >= scout.start || size < window)
    return mprotect(scout.edge, size, PROT_READ | PROT_WRITE) == 0;
  return move_pages(oldest, scout.edge, window);
}

void on_scout_fault(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  const char* const address = static_cast<const char*>(fault->si_addr);
  if (address >= scout.edge || address < scout.edge - window)
    _exit(0);
  if (address < scout.bottom)
    _exit(overflow_status);
  if (!open_next_window())
    _exit(0);
  setitimer(ITIMER_PROF, &patience, nullptr);
}

} // namespace

Scouting send_scout(char* bottom, char* edge) {
  // Unlike `fork`, this takes no lock, which the code that faulted may hold.
  const pid_t child = _Fork();
  if (child == 0) {
    // A window must be aligned, or to move it would split its huge pages.
    char* const start = std::max(bottom, edge - reinterpret_cast<std::uintptr_t>(edge) % window);
    mprotect(start, edge - start, PROT_READ | PROT_WRITE);
    scout = {.bottom = bottom, .start = start, .edge = start};
    setitimer(ITIMER_PROF, &patience, nullptr);
    closefrom(STDOUT_FILENO);
    struct sigaction action{};
    action.sa_sigaction = on_scout_fault;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK;
    sigaction(SIGSEGV, &action, nullptr);
    std::signal(SIGPROF, SIG_DFL);
    return Scouting::is_scout;
  }
  int status = 0;
  const bool has_verdict = child > 0 && TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) == child &&
                           WIFEXITED(status) && WEXITSTATUS(status) == overflow_status;
  return has_verdict ? Scouting::overflows : Scouting::no_verdict;
}

bool reuse_pages_if_scout(char* chunk, std::size_t size) {
  if (scout.start == nullptr)
    return false;
  char* const oldest = std::exchange(scout.older_chunk, std::exchange(scout.newer_chunk, chunk));
  if (oldest != nullptr && !move_pages(oldest, chunk, size))
    _exit(0);
  return oldest != nullptr;
}

} // namespace pcfc::runtime
