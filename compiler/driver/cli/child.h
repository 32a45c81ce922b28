// Work that may diverge, overflow or be interrupted, kept out of pcfc's own process.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <atomic>
#include <string_view>

namespace pcfc::driver {

/// Runs `work` in a forked process, and gives `receive` what that writes to the descriptor
/// `stream`, piece by piece. The process is killed once `interrupted` is set. Returns its exit
/// status.
int run_in_child(llvm::function_ref<int()> work, int stream,
                 llvm::function_ref<void(std::string_view)> receive,
                 const std::atomic<bool>& interrupted = false);

} // namespace pcfc::driver
