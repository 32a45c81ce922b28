// Work that may diverge, overflow or be interrupted, kept out of pcfc's own process.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <atomic>
#include <string_view>

namespace pcfc::driver {

/// Runs `work` in a child process and returns the exit status. What the child writes to the
/// descriptor `stream` goes to `receive`, piece by piece. Setting `interrupted` kills the child.
int run_in_child(llvm::function_ref<int()> work, int stream,
                 llvm::function_ref<void(std::string_view)> receive,
                 const std::atomic<bool>& interrupted = false);

} // namespace pcfc::driver
