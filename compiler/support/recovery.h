// Reporting several independent errors in one run.
#pragma once

#include "support/diagnostic.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::support {

/// Whether there are more errors than anyone would read.
bool is_flooded(const Diagnostics& diagnostics);
/// Throws Rejected if so.
void reject_if_flooded(const Diagnostics& diagnostics);

/// Runs `stages`, and passes on their messages in the order of the text, whichever stage found
/// them. They may end by throwing Rejected, which goes no further.
void report_in_order(Diagnostics& diagnostics, llvm::function_ref<void(Diagnostics&)> stages);

} // namespace pcfc::support
