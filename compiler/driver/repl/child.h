// Work that may diverge, overflow or be interrupted, kept away from the REPL's own process.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <atomic>
#include <optional>
#include <string>

namespace pcfc::driver {

/// Runs `work` in a forked process, which is killed once `interrupted` is set.
/// Returns its standard output if it gives status 0.
std::optional<std::string> output_of_child(llvm::function_ref<int()> work,
                                           const std::atomic<bool>& interrupted);

} // namespace pcfc::driver
