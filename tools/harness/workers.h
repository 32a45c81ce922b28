// Independent jobs, run side by side.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstdint>

namespace pcfc::tools {

/// The number of processors that this process may use.
std::uint64_t available_processors();

/// Calls `job` with 0, 1, 2 … below `count`, on up to `threads` threads. No further job starts once
/// one has returned false or thrown. The first exception is passed on.
void run_jobs(std::uint64_t count, std::uint64_t threads,
              llvm::function_ref<bool(std::uint64_t index)> job);

} // namespace pcfc::tools
