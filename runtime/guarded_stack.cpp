#include "runtime/guarded_stack.h"

#include "runtime/limits.h"

#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

namespace pcfc::runtime {
namespace {

// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables): the signal handler needs them.
/// The default model of thread-local storage would make each program depend on the dynamic loader.
[[gnu::tls_model("initial-exec")]] thread_local const GuardedStack* current_stack = nullptr;
struct sigaction earlier_fault_action;
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

/// What `run` passes to the new thread.
struct Job {
  const GuardedStack* stack;
  void (*work)(void*);
  void* argument;
  stack_t signal_stack;
  sigset_t signal_mask;
};

void* perform(void* argument) {
  const Job& job = *static_cast<const Job*>(argument);
  current_stack = job.stack;
  stack_t earlier_signal_stack{};
  sigaltstack(&job.signal_stack, &earlier_signal_stack);
  pthread_sigmask(SIG_SETMASK, &job.signal_mask, nullptr);
  job.work(job.argument);
  sigaltstack(&earlier_signal_stack, nullptr);
  return nullptr;
}

} // namespace

GuardedStack::GuardedStack(std::size_t wanted, std::size_t least_room, void (*on_overflow)())
    : on_overflow_(on_overflow) {
  const std::size_t least = static_cast<std::size_t>(sysconf(_SC_THREAD_STACK_MIN)) + least_room;
  for (std::size_t size = std::max(wanted, least); size >= least; size /= 2) {
    size -= size % page_size();
    void* const mapping =
        mmap(nullptr, signal_stack_size + guard_size + size, PROT_READ | PROT_WRITE,
             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (mapping != MAP_FAILED) {
      start_ = static_cast<char*>(mapping);
      size_ = size;
      mprotect(guard(), guard_size, PROT_NONE);
      return;
    }
  }
}

GuardedStack::~GuardedStack() {
  if (start_ != nullptr)
    munmap(start_, top() - start_);
}

const GuardedStack* GuardedStack::current() {
  return current_stack;
}

void GuardedStack::catch_overflows() {
  struct sigaction action{};
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  action.sa_sigaction = [](int /*signal*/, siginfo_t* fault, void* /*context*/) {
    // A signal that a process has sent will not come again by itself.
    if (fault->si_code <= 0) {
      std::signal(SIGSEGV, SIG_DFL);
      std::raise(SIGSEGV);
      return;
    }
    // A fault above the guard is an overflow too: the stack's owner has closed that part.
    const char* const address = static_cast<const char*>(fault->si_addr);
    const GuardedStack* const stack = current_stack;
    if (stack != nullptr && address >= stack->guard() && address < stack->top())
      stack->on_overflow_();
    // Any other fault is a crash. The instruction faults again, and the earlier handler reports it.
    sigaction(SIGSEGV, &earlier_fault_action, nullptr);
  };
  sigaction(SIGSEGV, &action, &earlier_fault_action);
}

bool GuardedStack::run(void (*work)(void*), void* argument) const {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, catch_overflows);
  // A malloc arena for the new thread would reserve address space that `ulimit -v` may not allow.
  mallopt(M_ARENA_MAX, 1);

  Job job{.stack = this,
          .work = work,
          .argument = argument,
          .signal_stack = {.ss_sp = start_, .ss_flags = 0, .ss_size = signal_stack_size}};
  // The waiting thread takes no signals, so that Ctrl-C interrupts the working thread.
  sigset_t all_signals;
  sigfillset(&all_signals);
  pthread_sigmask(SIG_SETMASK, &all_signals, &job.signal_mask);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_t thread{};
  const bool has_started = pthread_attr_setstack(&attributes, bottom(), size_) == 0 &&
                           pthread_create(&thread, &attributes, perform, &job) == 0;
  if (has_started)
    pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  pthread_sigmask(SIG_SETMASK, &job.signal_mask, nullptr);
  return has_started;
}

} // namespace pcfc::runtime
