// Estimates how often each routine runs. Only the hottest repay the time that LLVM takes to
// optimise them.
#pragma once

#include "stack/code.h"

#include <llvm/ADT/DenseSet.h>

namespace pcfc::stack {

/// The `count` routines that are likely to run most often, or all if there are no more.
llvm::DenseSet<RoutineId> hottest_routines(const Program& program, std::size_t count);

} // namespace pcfc::stack
