#include "runtime/system.h"

#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/uio.h>
#include <unistd.h>

#include "runtime/runtime.h"
#include <algorithm>
#include <array>
#include <cctype>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <string_view>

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
#ifdef PCFC_SANITIZE
constexpr std::size_t smallest_stack = 2 * mebibyte;
#else
constexpr std::size_t smallest_stack = 64 * kibibyte;
#endif

/// One mapping holds, from low addresses up, the signal stack, the guard and the stack.
struct Stack {
  char* start;
  std::size_t size;
  void (*work)(void*);
  void* argument;
  struct sigaction earlier_action;

  [[nodiscard]] char* guard() const { return start + signal_stack_size; }
  [[nodiscard]] char* bottom() const { return guard() + guard_size; }
};
Stack stack; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables): for the signal handler

void on_fault(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  const char* const address = static_cast<const char*>(fault->si_addr);
  if (address >= stack.guard() && address < stack.bottom())
    stop(exhausted, "out of stack: the recursion is too deep or endless (PCF_STACK sets the size)");
  // Not an overflow: the instruction faults again, into the earlier handler.
  sigaction(SIGSEGV, &stack.earlier_action, nullptr);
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

std::size_t read_limit(const char* path) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return SIZE_MAX;
  std::array<char, 32> text{};
  const bool was_read = read(file, text.data(), text.size() - 1) > 0;
  close(file);
  const std::size_t limit = was_read ? std::strtoull(text.data(), nullptr, 10) : 0;
  return limit == 0 ? SIZE_MAX : limit; // The file says "max" if there is none.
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

} // namespace

void stop(ExitStatus status, const char* message) {
  const auto piece = [](const char* text) {
    return iovec{const_cast<char*>(text), std::strlen(text)};
  };
  const std::array line{piece("error: "), piece(message), piece("\n")};
  [[maybe_unused]] const auto written = writev(STDERR_FILENO, line.data(), line.size());
  _exit(status);
}

void out_of_memory() {
  stop(exhausted, "out of memory");
}

std::size_t available_memory() {
  const auto physical = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  return std::min({physical, read_limit("/sys/fs/cgroup/memory.max"),
                   read_limit("/sys/fs/cgroup/memory/memory.limit_in_bytes")});
}

std::size_t stack_size(std::size_t memory) {
  if (const char* const wanted = std::getenv("PCF_STACK"); wanted != nullptr && *wanted != '\0')
    return parse_stack_size(wanted);
  rlimit address_space{};
  rlimit data{};
  getrlimit(RLIMIT_AS, &address_space);
  getrlimit(RLIMIT_DATA, &data);
  return std::min({default_stack, memory / 2, address_space.rlim_cur / 2, data.rlim_cur / 2});
}

void run_on_stack(std::size_t size, void (*work)(void*), void* argument) {
  constexpr std::size_t margin = signal_stack_size + guard_size;
  void* mapping = MAP_FAILED;
  for (size = std::max(size, smallest_stack);; size /= 2) {
    if (size < smallest_stack)
      out_of_memory();
    size -= size % smallest_stack;
    mapping = mmap(nullptr, margin + size, PROT_READ | PROT_WRITE,
                   MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (mapping != MAP_FAILED)
      break;
  }
  stack = {.start = static_cast<char*>(mapping), .size = size, .work = work, .argument = argument};
  mprotect(stack.guard(), guard_size, PROT_NONE);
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
}

Value* pcf_spare_stack() {
  char* const frame = static_cast<char*>(__builtin_frame_address(0));
  return reinterpret_cast<Value*>(frame - std::min(stack.size / 2, guard_size));
}

std::size_t peak_stack() {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  std::size_t used = 0;
  for (unsigned char state = 0; used < stack.size; used += page) {
    // The thread's own records, at the top, may leave a page untouched.
    const bool is_resident =
        mincore(stack.bottom() + stack.size - used - page, page, &state) == 0 && (state & 1) != 0;
    if (!is_resident && used > stack_in_use())
      break;
  }
  return used;
}

std::size_t stack_in_use() {
  const auto height = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) -
                      reinterpret_cast<std::uintptr_t>(stack.start) - signal_stack_size -
                      guard_size;
  return height < stack.size ? stack.size - height : 0;
}

} // namespace pcfc::runtime
