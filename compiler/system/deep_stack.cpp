#include "system/deep_stack.h"

#include "runtime/limits.h"
#include "support/failure.h"
#include "system/fatal.h"

#include <llvm/ADT/ScopeExit.h>

#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>

#include <algorithm>
#include <csignal>
#include <cstddef>
#include <exception>
#include <mutex>

namespace pcfc::system {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20;
constexpr std::size_t largest_stack = 2048 * mebibyte;
constexpr std::size_t smallest_stack = 8 * mebibyte;
constexpr std::size_t guard_size = mebibyte;
constexpr std::size_t signal_stack_size = mebibyte;

/// One mapping holds, from low addresses up, the signal stack, the guard and the stack.
class Stack {
public:
  Stack() {
    for (; size_ >= smallest_stack; size_ /= 2) {
      void* const mapping = mmap(nullptr, size_, PROT_READ | PROT_WRITE,
                                 MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
      if (mapping != MAP_FAILED) {
        start_ = static_cast<char*>(mapping);
        mprotect(guard(), guard_size, PROT_NONE);
        return;
      }
    }
    throw support::Failure(support::ExitStatus::exhausted,
                           "out of memory: there is no room for a stack");
  }
  Stack(const Stack&) = delete;
  Stack& operator=(const Stack&) = delete;
  ~Stack() { munmap(start_, size_); }

  [[nodiscard]] stack_t for_signals() const {
    return {.ss_sp = start_, .ss_flags = 0, .ss_size = signal_stack_size};
  }
  [[nodiscard]] char* guard() const { return start_ + signal_stack_size; }
  [[nodiscard]] char* bottom() const { return guard() + guard_size; }
  [[nodiscard]] char* top() const { return start_ + size_; }

private:
  /// Where memory is short, most of it is left to the heap.
  static std::size_t wanted_size() {
    const std::size_t memory = std::min(runtime::memory_budget(), runtime::mappable_memory());
    return std::clamp(memory / 4 / mebibyte * mebibyte, smallest_stack, largest_stack);
  }

  std::size_t size_ = wanted_size();
  char* start_ = nullptr;
};

// A signal handler has no other way to be told.
// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables)
thread_local const Stack* current_stack = nullptr;
struct sigaction earlier_fault_action;
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

void on_fault(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  const char* const address = static_cast<const char*>(fault->si_addr);
  if (current_stack != nullptr && address >= current_stack->guard() &&
      address < current_stack->bottom())
    die(support::ExitStatus::exhausted, "out of stack");
  // Not an overflow: the instruction faults again, into the handler that was there before.
  sigaction(SIGSEGV, &earlier_fault_action, nullptr);
}

void prepare_process() {
  die_when_out_of_memory();
  // An arena for the new thread would reserve address space that a limit may not allow.
  mallopt(M_ARENA_MAX, 1);
  struct sigaction action{};
  action.sa_sigaction = on_fault;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  sigaction(SIGSEGV, &action, &earlier_fault_action);
}

struct Job {
  llvm::function_ref<void()> work;
  Stack stack;
  sigset_t signal_mask{};
  std::exception_ptr thrown;
};

void* perform(void* argument) {
  Job& job = *static_cast<Job*>(argument);
  current_stack = &job.stack;
  const stack_t signal_stack = job.stack.for_signals();
  stack_t earlier_signal_stack{};
  sigaltstack(&signal_stack, &earlier_signal_stack);
  pthread_sigmask(SIG_SETMASK, &job.signal_mask, nullptr);
  try {
    job.work();
  } catch (...) {
    job.thrown = std::current_exception();
  }
  sigaltstack(&earlier_signal_stack, nullptr);
  return nullptr;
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
  if (current_stack != nullptr && frame > current_stack->bottom() && frame < current_stack->top())
    __asan_unpoison_memory_region(frame, current_stack->top() - frame);
  __real___asan_handle_no_return();
}
// NOLINTEND(readability-identifier-naming)
#endif

void run_on_deep_stack(llvm::function_ref<void()> work) {
  static std::once_flag prepared;
  std::call_once(prepared, prepare_process);
  Job job{.work = work};

  // The waiting thread takes no signals, so that Ctrl-C interrupts the working one.
  sigset_t all_signals;
  sigfillset(&all_signals);
  pthread_sigmask(SIG_SETMASK, &all_signals, &job.signal_mask);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  const auto restore = llvm::make_scope_exit([&] {
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &job.signal_mask, nullptr);
  });

  pthread_attr_setstack(&attributes, job.stack.bottom(), job.stack.top() - job.stack.bottom());
  pthread_t thread{};
  if (pthread_create(&thread, &attributes, perform, &job) != 0)
    throw support::Failure(support::ExitStatus::exhausted,
                           "out of resources: cannot start a thread");
  pthread_join(thread, nullptr);
  if (job.thrown)
    std::rethrow_exception(job.thrown);
}

} // namespace pcfc::system
