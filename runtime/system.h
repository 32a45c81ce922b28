// Writing to the operating system, and the ways to stop. The compiler uses this file too.
#pragma once

#include <string_view>

namespace pcfc::runtime {

enum ExitStatus : unsigned char { done = 0, failed = 1, wrong_usage = 2, exhausted = 3 };

/// Returns 0, or else the `errno` of the failure. If `file` is non-blocking and full, this waits.
/// It is safe in a signal handler, as are `stop` and `out_of_memory`.
int write_all(int file, std::string_view bytes);
/// Writes a line to standard error and ends the process.
[[noreturn]] void stop(ExitStatus status, const char* message);
[[noreturn]] void out_of_memory();

/// Restores signals that the parent process may have left ignored or blocked. Otherwise a child's
/// status would be lost (SIGCHLD), a closed pipe would be an error (SIGPIPE), the test harness's
/// time limit would never fire (SIGPROF), and a stack overflow would be a crash (SIGSEGV).
/// SIGHUP, SIGINT and the like stay as they are, so that `nohup` works.
void reset_inherited_signals();

} // namespace pcfc::runtime
