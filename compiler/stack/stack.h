// Making, checking, printing and weighing the code of the stack machine.
#pragma once

#include "stack/code.h"
#include "support/listing.h"

#include <llvm/ADT/DenseSet.h>

#include <string>

namespace pcfc::stack {

/// Takes a program that has no derived form but `put`.
Program compile(lrec::Program pure, bool is_by_need);

/// Reports a bug unless each routine has the shape of its role, each closure fits its routine, and
/// each variable is used exactly once on every path.
void verify(const Program& program);

support::Listing list(const Program& program);

inline std::string print(const Program& program) {
  return list(program).text;
}

/// The `count` routines that are likely to run most often, or all if there are no more.
llvm::DenseSet<RoutineId> hottest_routines(const Program& program, std::size_t count);

} // namespace pcfc::stack
