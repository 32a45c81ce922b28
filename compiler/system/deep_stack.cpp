// The compiler recurses on terms that nest 100,000 deep, so it runs on a stack of its own.
#include "system/system.h"

#include "runtime/guarded_stack.h"
#include "runtime/limits.h"
#include "support/failure.h"
#include "system/fatal.h"

#include <algorithm>
#include <cstddef>
#include <exception>
#include <mutex>

namespace pcfc::system {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20;
constexpr std::size_t largest_stack = 2048 * mebibyte;
constexpr std::size_t least_room = 6 * mebibyte;

/// Where memory is short, most of it is left to the heap.
std::size_t wanted_stack_size() {
  const std::size_t memory = std::min(runtime::memory_budget(), runtime::mappable_memory());
  return std::min(memory / 4, largest_stack);
}

} // namespace

#ifdef PCFC_SANITIZE
// Before a throw, ASan clears its marks from the frames that may be unwound, but not from a stack
// deeper than 64 MiB, where they would then give false reports. The linker sends its calls here.
// NOLINTBEGIN(readability-identifier-naming): ASan and the linker fix these names.
extern "C" void __asan_unpoison_memory_region(const volatile void* start, std::size_t size);
extern "C" void __real___asan_handle_no_return();
extern "C" [[gnu::no_sanitize_address]] void __wrap___asan_handle_no_return() {
  char* const frame = static_cast<char*>(__builtin_frame_address(0));
  const runtime::GuardedStack* const stack = runtime::GuardedStack::current();
  if (stack != nullptr && frame > stack->bottom() && frame < stack->top())
    __asan_unpoison_memory_region(frame, stack->top() - frame);
  __real___asan_handle_no_return();
}
// NOLINTEND(readability-identifier-naming)
#endif

void run_on_deep_stack(llvm::function_ref<void()> work) {
  static std::once_flag once;
  std::call_once(once, die_when_out_of_memory);
  const runtime::GuardedStack stack(wanted_stack_size(), least_room,
                                    [] { die(support::ExitStatus::exhausted, "out of stack"); });
  if (stack.size() == 0)
    throw support::Failure(support::ExitStatus::exhausted,
                           "out of memory: there is no room for a stack");

  std::exception_ptr thrown;
  const auto attempt = [&] {
    try {
      work();
    } catch (...) {
      thrown = std::current_exception();
    }
  };
  if (!stack.run(attempt))
    throw support::Failure(support::ExitStatus::exhausted,
                           "out of resources: cannot start a thread");
  if (thrown)
    std::rethrow_exception(thrown);
}

} // namespace pcfc::system
