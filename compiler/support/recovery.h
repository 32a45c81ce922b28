// Reporting several independent errors in one run.
#pragma once

#include "support/diagnostic.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <exception>

namespace pcfc::support {

/// Thrown after an error, to leave the item that has it. Unlike Rejected, it is caught and the
/// reader goes on with the next item.
struct Abandoned : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "an item was abandoned"; }
};

/// Throws Rejected once there are more errors than anyone would read.
void reject_if_flooded(const Diagnostics& diagnostics);

/// Runs `stages`, and passes on their messages in the order of the text, whichever stage found
/// them. Throws Rejected after any error.
void report_in_order(Diagnostics& diagnostics, llvm::function_ref<void(Diagnostics&)> stages);

} // namespace pcfc::support
