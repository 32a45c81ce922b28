// Writing to the operating system, and the ways to stop. The compiler's `support` uses these too.
#pragma once

#include <string_view>

namespace pcfc::runtime {

enum ExitStatus : unsigned char { done = 0, failed = 1, wrong_usage = 2, exhausted = 3 };

/// Returns 0, or else the error's number. It waits for a descriptor that does not block.
/// Safe in a signal handler, as are the next two.
int write_all(int file, std::string_view bytes);
/// Writes a line to standard error and ends the process.
[[noreturn]] void stop(ExitStatus status, const char* message);
[[noreturn]] void out_of_memory();

/// A parent may leave signals ignored or blocked. Then a closed pipe would be an error, an overflow
/// a crash, and a child's status lost. Only those that ask a process to end stay as they are.
void reset_inherited_signals();

} // namespace pcfc::runtime
