// How much memory the system lets this process have. The compiler's `support` asks too.
#pragma once

#include <cstddef>

namespace pcfc::runtime {

std::size_t page_size();

/// The lowest limit of the process's control groups and their ancestors, in version 1 or 2, or
/// SIZE_MAX. `process` is its folder in /proc.
std::size_t control_group_limit(const char* process);

/// Three quarters of that limit, or of the machine's memory. Not far beyond, the kernel would kill
/// the process.
std::size_t memory_budget();

/// What `ulimit -v` and `ulimit -d` have left. A stack counts against both, touched or not. One
/// that takes a fixed share of this leaves the heap more room under every higher limit.
std::size_t mappable_memory();

} // namespace pcfc::runtime
