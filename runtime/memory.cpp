// Generated code never checks the depth of the stack, so the stack cannot be charged as it grows.
// Instead only the part of the stack that the budget still allows is *open*, that is, mapped for
// reading and writing:
//
//     bytes charged + open bytes of the stack <= the budget
//
// A charge closes the far end of the stack, and a refund opens it again. A recursion that reaches
// the closed part faults, and the fault handler stops the program.
#include "runtime/memory.h"

#include "runtime/guarded_stack.h"
#include "runtime/limits.h"
#include "runtime/runtime.h"
#include "runtime/system.h"

#include <strings.h>
#include <sys/mman.h>

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <cstdlib>
#include <string_view>

namespace pcfc::runtime {
std::uintptr_t pcf_stack_mark; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20;
constexpr std::uint64_t default_stack = std::uint64_t{4} << 30;
constexpr std::uint64_t largest_stack = std::uint64_t{1} << 46;
/// Evaluating a value before it is needed may use 1/512 of the stack, which is 8 MiB by default.
constexpr std::size_t eager_fraction = 512;
/// The top of the stack stays on small pages, so that a shallow program uses little memory.
constexpr std::size_t shallow_stack = 8 * mebibyte;
/// The stack that the runtime's own functions, GMP included, need at the least.
#ifdef PCFC_SANITIZE
constexpr std::size_t least_room = 2 * mebibyte;
#else
constexpr std::size_t least_room = std::size_t{48} << 10;
#endif

/// All zero while no program runs.
struct ProgramStack {
  char* top;
  std::size_t size;
  /// The number of bytes below `top` that may be touched.
  std::size_t open;
  /// The stack machine keeps its frames below those of native calls, and the runtime is not told
  /// how deep they go.
  bool has_machine_frames;
};

// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables): a process runs one program.
ProgramStack stack;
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
  return stack.top - static_cast<char*>(__builtin_frame_address(0));
}

/// Whether the page of the stack just beyond this depth is in memory, and so has been used.
bool is_resident(std::size_t depth) {
  unsigned char state = 0;
  return mincore(stack.top - depth - page_size(), page_size(), &state) == 0 && (state & 1) != 0;
}

void close_far_end() {
  const std::size_t open = room_for_stack();
  // The part to be closed must hold no frames, and must leave the current call room to finish.
  if (open < depth_of_calls() + 2 * mebibyte || (stack.has_machine_frames && is_resident(open)))
    out_of_memory();
  char* const end = stack.top - stack.open;
  // Discard the pages that an earlier, deeper recursion has used. The stack machine's pages are
  // kept, since one that is not resident may be swapped out and still hold frames.
  if (!stack.has_machine_frames)
    madvise(end, stack.open - open, MADV_DONTNEED);
  mprotect(end, stack.open - open, PROT_NONE);
  stack.open = open;
}

void open_far_end() {
  const std::size_t open = room_for_stack();
  if (mprotect(stack.top - open, open - stack.open, PROT_READ | PROT_WRITE) == 0)
    stack.open = open;
}

void refund(std::size_t bytes) {
  // After `pcfc run`, GMP also frees the compiler's numbers here, which were never charged.
  charged -= std::min(charged, bytes);
  // Waiting for 2 MiB keeps a small block that comes and goes from costing system calls each time.
  if (stack.open < stack.size && room() >= stack.open + 2 * mebibyte)
    open_far_end();
}

[[noreturn]] void report_overflow() {
  stop(exhausted,
       stack.open < stack.size
           ? "out of memory: the recursion is too deep or endless (`pcfc explain calls` shows it)"
           : "out of stack: the recursion is too deep or endless (PCF_STACK sets the size, and "
             "`pcfc explain calls` shows the recursion)");
}

/// size ::= DIGITS [("K" | "M" | "G" | "T") ["B" | "iB"]]
std::uint64_t parse_stack_size(const char* text) {
  char* suffix = nullptr;
  const std::uint64_t count = std::strtoull(text, &suffix, 10);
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
    return std::min<std::uint64_t>(parse_stack_size(wanted), mappable_memory() / 8 * 7);
  return std::min<std::uint64_t>({default_stack, budget / 3 * 2, mappable_memory() / 2});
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
  // If `realloc` moves the block, the old and the new one exist together for a moment.
  charge(new_size);
  block = std::realloc(block, new_size);
  if (block == nullptr)
    out_of_memory();
  refund(old_size);
  return block;
}

void free_block(void* block, std::size_t size) {
  std::free(block);
  refund(size);
}

void run_on_stack(void (*work)(void*), void* argument) {
  const GuardedStack mapping(stack_size(), least_room, report_overflow);
  const std::size_t size = mapping.size();
  if (size == 0)
    out_of_memory();
  stack = {.top = mapping.top(), .size = size};
  stack.open = room_for_stack();
  mprotect(mapping.bottom(), size - stack.open, PROT_NONE);
  if (size > shallow_stack)
    madvise(mapping.bottom(), size - shallow_stack, MADV_HUGEPAGE);

  const auto start = [&] {
    pcf_stack_mark =
        reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - size / eager_fraction;
    work(argument);
  };
  if (!mapping.run(start))
    stop(exhausted, "cannot start the program's thread");
  stack = {};
}

Value* pcf_spare_stack() {
  stack.has_machine_frames = true;
  char* const frame = static_cast<char*>(__builtin_frame_address(0));
  return reinterpret_cast<Value*>(frame - std::min(stack.size / 2, mebibyte));
}

std::size_t peak_stack() {
  std::size_t used = 0;
  // Pages above the current frame count even if untouched, as some of the thread's own data is.
  while (used < stack.size && (used <= depth_of_calls() || is_resident(used)))
    used += page_size();
  return used;
}

} // namespace pcfc::runtime
