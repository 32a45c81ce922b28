// A large stack whose overflow is reported and does not crash. A compiled program runs on one, and
// so does the compiler.
#pragma once

#include <cstddef>

namespace pcfc::runtime {

/// One mapping holds, from low addresses up: a stack for signal handlers, a guard that may not be
/// touched, and the stack itself, which grows down towards the guard.
class GuardedStack {
public:
  /// Maps `wanted` bytes, and halves that size for as long as the system refuses it. The stack has
  /// at least `least_room` bytes more than the system demands for a thread, or else the size 0.
  /// `on_overflow` is called in a signal handler, and must end the process.
  GuardedStack(std::size_t wanted, std::size_t least_room, void (*on_overflow)());
  GuardedStack(const GuardedStack&) = delete;
  GuardedStack& operator=(const GuardedStack&) = delete;
  ~GuardedStack();

  /// Runs `work()` in a new thread on this stack, and waits for it. Meanwhile all signals go to the
  /// new thread. Returns false if the thread cannot be started.
  template <typename Work>
  [[nodiscard]] bool run(Work work) const {
    return run([](void* closure) { (*static_cast<Work*>(closure))(); }, &work);
  }

  /// The stack that the calling thread runs on, or null.
  static const GuardedStack* current();

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] char* bottom() const { return guard() + guard_size; }
  [[nodiscard]] char* top() const { return bottom() + size_; }

private:
  static constexpr std::size_t signal_stack_size = std::size_t{256} << 10;
  /// GMP takes up to 32 KiB at a time from the stack without touching each page, so it could step
  /// over a guard of one page.
  static constexpr std::size_t guard_size = std::size_t{1} << 20;

  [[nodiscard]] char* guard() const { return start_ + signal_stack_size; }
  [[nodiscard]] bool run(void (*work)(void*), void* argument) const;
  static void catch_overflows();

  char* start_ = nullptr;
  std::size_t size_ = 0;
  void (*on_overflow_)();
};

} // namespace pcfc::runtime
