// Ending the process where no exception can be thrown: in a signal handler or an allocator.
#pragma once

#include "support/failure.h"

#include <sys/resource.h>

#include <string_view>

namespace pcfc::system {

/// Writes `message` to standard error and exits at once. Safe in a signal handler.
[[noreturn]] void die(support::ExitStatus status, std::string_view message);

/// Sets what `die` writes before and after its message. The text must last as long as the process.
void frame_fatal_messages(std::string_view before, std::string_view after);

/// From now on, a failed allocation in C++, GMP or LLVM ends the process with `exhausted`.
void die_when_out_of_memory();

/// While it lives, an allocation fails before the system would have to kill the process. The deep
/// stack counts in full.
class MemoryLimit {
public:
  MemoryLimit();
  MemoryLimit(const MemoryLimit&) = delete;
  MemoryLimit& operator=(const MemoryLimit&) = delete;
  ~MemoryLimit();

private:
  rlimit earlier_{};
};

} // namespace pcfc::system
