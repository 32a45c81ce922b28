// How much memory the system lets this process have. The compiler uses this file too.
#pragma once

#include <cstddef>

namespace pcfc::runtime {

std::size_t page_size();

/// The lowest memory limit of a process's control groups (cgroups, version 1 or 2) and their
/// ancestors, or SIZE_MAX if there is none. `process` is a folder such as /proc/self.
std::size_t control_group_limit(const char* process);

/// Three quarters of the control groups' limit or of the machine's memory, whichever is less. The
/// rest is a margin, so that the process can stop with a message before the kernel kills it.
std::size_t memory_budget();

/// The bytes that can still be mapped under `ulimit -v` and `ulimit -d`. A stack counts against
/// both limits in full, even where it is untouched. So each stack takes at most a fixed fraction of
/// this figure, and a higher limit always leaves the heap more room.
std::size_t mappable_memory();

} // namespace pcfc::runtime
