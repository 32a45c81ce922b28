// The operating system: memory limits, the program's stack, and the ways to stop.
#pragma once

#include <cstddef>

namespace pcfc::runtime {

enum ExitStatus : unsigned char { done = 0, failed = 1, wrong_usage = 2, exhausted = 3 };

/// Writes a line to standard error and ends the process. Safe in a signal handler.
[[noreturn]] void stop(ExitStatus status, const char* message);
[[noreturn]] void out_of_memory();

inline void* or_out_of_memory(void* memory) {
  if (memory == nullptr)
    out_of_memory();
  return memory;
}

/// The machine's memory, or the limit of our control group if that is less.
std::size_t available_memory();

/// PCF_STACK, or else 4 GiB or half of `memory`, or less under `ulimit -v`.
std::size_t stack_size(std::size_t memory);

/// Runs `work` on a new stack, whose overflow stops the program with a message.
void run_on_stack(std::size_t size, void (*work)(void*), void* argument);
/// How much of that stack has ever been used, in whole pages. Only `work` may ask.
std::size_t peak_stack();

/// How much of that stack the caller is using. Zero on any other stack.
std::size_t stack_in_use();

} // namespace pcfc::runtime
