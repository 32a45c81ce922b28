// Work that may diverge, overflow or be interrupted, kept out of pcfc's own process.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <atomic>
#include <string>

namespace pcfc::driver {

struct ChildOutcome {
  int status;
  std::string output;
};

/// Runs `work` in a forked process, and collects what it writes to the descriptor `stream`.
/// The process is killed once `interrupted` is set.
ChildOutcome run_in_child(llvm::function_ref<int()> work, int stream,
                          const std::atomic<bool>& interrupted = false);

} // namespace pcfc::driver
