// The passes on register code, in the order in which they run, and the verifier. Each pass's file
// opens with its textbook name, what it requires, and why it keeps divergence.
#pragma once

#include "lower/code.h"

namespace pcfc::lower {

void find_evaluated(Program& program);
void outline_large_loops(Program& program);
void insert_counts(Program& program, bool may_borrow);
void short_circuit_fields(Program& program);

/// Reports a bug unless the code keeps the rules of code.h. After `counts`, on every path, each
/// reference that a function gets must be given away or erased exactly once.
void verify(const Program& program);

} // namespace pcfc::lower
