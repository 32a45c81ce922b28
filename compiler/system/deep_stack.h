// The compiler recurses on terms that nest 100,000 deep, so it runs on a stack of its own.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::system {

/// Runs `work` on a large stack, and passes on what it throws.
/// Running out of that stack, or of memory, ends the process with a message and `exhausted`.
void run_on_deep_stack(llvm::function_ref<void()> work);

} // namespace pcfc::system
