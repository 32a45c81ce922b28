// No call checks the stack's depth. Instead only a part of the stack is open, and
//
//     what has been charged + the open part <= the budget.
//
// As the heap grows, it closes the far end of the stack. A fault there opens as much as the heap
// leaves. At first only the top is open, so that a fault also tells of a very deep recursion.
#include "runtime/memory.h"

#include "runtime/limits.h"
#include "runtime/runtime.h"
#include "runtime/scout.h"
#include "runtime/system.h"

#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <string_view>
#include <utility>

namespace pcfc::runtime {
std::uintptr_t pcf_stack_mark; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

namespace {

constexpr std::size_t kibibyte = 1024;
constexpr std::size_t mebibyte = 1024 * kibibyte;
constexpr std::size_t default_stack = 4096 * mebibyte;
constexpr std::size_t largest_stack = std::size_t{1} << 46;
/// GMP takes up to 32 KiB at a time from the stack, without probing it.
constexpr std::size_t guard_size = mebibyte;
constexpr std::size_t signal_stack_size = 256 * kibibyte;
/// The part of the stack that early evaluation may use up: 8 MiB, by default.
constexpr std::size_t eager_fraction = 512;
/// The thread's own records, and any stack shorter than this, stay on small pages.
constexpr std::size_t shallow_stack = 8 * mebibyte;
/// A recursion this deep may well be endless: see scout.h.
constexpr std::size_t suspicious_depth = 128 * mebibyte;
#ifdef PCFC_SANITIZE
constexpr std::size_t smallest_stack = 2 * mebibyte;
#else
constexpr std::size_t smallest_stack = 64 * kibibyte;
#endif

/// One mapping holds, from low addresses up, the signal stack, the guard and the stack.
struct Stack {
  char* start;
  std::size_t size;
  /// The bytes below the top that may be touched.
  std::size_t open;
  /// The stack machine's frames lie below those of the calls, to a depth that only it knows.
  bool has_machine_frames;
  bool was_scouted;
  void (*work)(void*);
  void* argument;
  struct sigaction earlier_action;

  [[nodiscard]] char* guard() const { return start + signal_stack_size; }
  [[nodiscard]] char* bottom() const { return guard() + guard_size; }
  [[nodiscard]] char* top() const { return bottom() + size; }
};

// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables): the signal handler needs them.
Stack stack;
std::size_t budget;
std::size_t charged;
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

std::size_t room() {
  return budget - std::min(budget, charged);
}

std::size_t room_for_stack() {
  return std::min(stack.size, room() / mebibyte * mebibyte);
}

std::size_t depth_of_calls() {
  return stack.top() - static_cast<char*>(__builtin_frame_address(0));
}

/// Whether the page that ends at this depth is in memory.
bool is_resident(std::size_t depth) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  unsigned char state = 0;
  return mincore(stack.top() - depth - page, page, &state) == 0 && (state & 1) != 0;
}

void close_far_end() {
  const std::size_t open = room_for_stack();
  if (open < depth_of_calls() + 2 * guard_size || (stack.has_machine_frames && is_resident(open)))
    out_of_memory();
  char* const end = stack.top() - stack.open;
  // What an earlier recursion has left there is dead.
  if (!stack.has_machine_frames)
    madvise(end, stack.open - open, MADV_DONTNEED);
  mprotect(end, stack.open - open, PROT_NONE);
  stack.open = open;
}

[[noreturn]] void out_of_stack() {
  stop(exhausted, "out of stack: the recursion is too deep or endless (PCF_STACK sets the size)");
}

void on_fault(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  const char* const address = static_cast<const char*>(fault->si_addr);
  if (address >= stack.guard() && address < stack.bottom())
    out_of_stack();
  if (address < stack.guard() || address >= stack.top() - stack.open) {
    // Not an overflow: the instruction faults again, into the earlier handler.
    sigaction(SIGSEGV, &stack.earlier_action, nullptr);
    return;
  }
  // The scout may copy the whole heap and all that is open.
  if (const std::size_t copies = charged + stack.open;
      !std::exchange(stack.was_scouted, true) && copies < room() / 2) {
    const Scouting outcome = send_scout(stack.bottom(), stack.top() - stack.open);
    if (outcome == Scouting::overflows)
      out_of_stack();
    if (outcome == Scouting::is_scout)
      return charge(copies);
  }
  stack.open = room_for_stack();
  char* const end = stack.top() - stack.open;
  if (address < end || mprotect(end, stack.open, PROT_READ | PROT_WRITE) != 0)
    stop(exhausted, "out of memory: the recursion is too deep or endless");
}

void* run_work(void* /*unused*/) {
  const stack_t signal_stack{.ss_sp = stack.start, .ss_flags = 0, .ss_size = signal_stack_size};
  stack_t earlier{};
  sigaltstack(&signal_stack, &earlier);
  pcf_stack_mark =
      reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - stack.size / eager_fraction;
  stack.work(stack.argument);
  sigaltstack(&earlier, nullptr);
  return nullptr;
}

/// size ::= DIGITS [("K" | "M" | "G" | "T") ["B" | "iB"]]
std::size_t parse_stack_size(const char* text) {
  char* suffix = nullptr;
  const std::size_t count = std::strtoull(text, &suffix, 10);
  const std::size_t unit = std::string_view("KMGT").find(static_cast<char>(std::toupper(*suffix)));
  const unsigned shift = unit == std::string_view::npos ? 0 : 10 * (unit + 1);
  const char* const rest = shift == 0 ? suffix : suffix + 1;
  const bool ends = *rest == '\0' || strcasecmp(rest, "B") == 0 || strcasecmp(rest, "iB") == 0;
  if (std::isdigit(*text) == 0 || !ends || count == 0)
    stop(wrong_usage, "PCF_STACK must be a size, such as 512M or 16G");
  return std::min(count, largest_stack >> shift) << shift;
}

std::size_t stack_size() {
  if (const char* const wanted = std::getenv("PCF_STACK"); wanted != nullptr && *wanted != '\0')
    return std::min(parse_stack_size(wanted), mappable_memory() / 8 * 7);
  return std::min({default_stack, budget / 3 * 2, mappable_memory() / 2});
}

} // namespace

void set_budget(std::size_t bytes) {
  budget = bytes;
}

void charge(std::size_t bytes) {
  if (bytes > room())
    out_of_memory();
  charged += bytes;
  if (stack.open > room())
    close_far_end();
}

void require_room(double bytes) {
  if (bytes > static_cast<double>(room()))
    out_of_memory();
}

void* resize_block(void* block, std::size_t old_size, std::size_t new_size) {
  // A block that moves is there twice for a moment.
  charge(new_size);
  block = std::realloc(block, new_size);
  if (block == nullptr)
    out_of_memory();
  free_block(nullptr, old_size);
  return block;
}

void free_block(void* block, std::size_t size) {
  // After `pcfc run`, GMP also frees the compiler's numbers here, which were never charged.
  charged -= std::min(charged, size);
  std::free(block);
}

void run_on_stack(void (*work)(void*), void* argument) {
  constexpr std::size_t margin = signal_stack_size + guard_size;
  void* mapping = MAP_FAILED;
  std::size_t size = std::max(stack_size(), smallest_stack);
  for (;; size /= 2) {
    if (size < smallest_stack)
      out_of_memory();
    size -= size % smallest_stack;
    mapping = mmap(nullptr, margin + size, PROT_READ | PROT_WRITE,
                   MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (mapping != MAP_FAILED)
      break;
  }
  stack = {.start = static_cast<char*>(mapping), .size = size, .work = work, .argument = argument};
  stack.open = std::min(room_for_stack(), suspicious_depth);
  mprotect(stack.guard(), guard_size + size - stack.open, PROT_NONE);
  if (size > shallow_stack)
    madvise(stack.bottom(), size - shallow_stack, MADV_HUGEPAGE);

  struct sigaction action{};
  action.sa_sigaction = on_fault;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  sigaction(SIGSEGV, &action, &stack.earlier_action);
  // An arena for the new thread would reserve address space that a limit may not allow.
  mallopt(M_ARENA_MAX, 1);

  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_t thread{};
  if (pthread_attr_setstack(&attributes, stack.bottom(), size) != 0 ||
      pthread_create(&thread, &attributes, run_work, nullptr) != 0)
    stop(exhausted, "cannot start the program's thread");
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  sigaction(SIGSEGV, &stack.earlier_action, nullptr);
  munmap(mapping, margin + size);
  stack = {};
}

Value* pcf_spare_stack() {
  stack.has_machine_frames = true;
  char* const frame = static_cast<char*>(__builtin_frame_address(0));
  return reinterpret_cast<Value*>(frame - std::min(stack.size / 2, guard_size));
}

std::size_t peak_stack() {
  std::size_t used = 0;
  // The thread's own records, at the top, may leave a page untouched.
  while (used < stack.size && (used <= depth_of_calls() || is_resident(used)))
    used += static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return used;
}

} // namespace pcfc::runtime
