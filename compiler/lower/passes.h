// The passes on register code, in the order in which they run, and the verifier. Each pass's file
// opens with its textbook name, what it requires, and why it keeps divergence.
#pragma once

#include "lower/code.h"
#include "plain/analysis/call_graph.h"
#include "plain/expr.h"

#include <llvm/ADT/DenseSet.h>

namespace pcfc::lower {

void find_evaluated(Program& program);
void outline_large_loops(Program& program);
void insert_counts(Program& program, bool may_borrow);
void short_circuit_fields(Program& program);

/// Reports a bug unless the code keeps the rules of code.h. After `counts`, on every path, each
/// reference that a function gets must be given away or erased exactly once.
void verify(const Program& program);

// Two analyses of the plain form, which closure conversion needs.

using Heats = support::IdVector<plain::FunctionId, Heat>;

Heats find_heats(const plain::Program& program, const plain::CallGraph& graph);

void find_join_points(const plain::Expr* body, llvm::DenseSet<plain::LocalId>& found);

} // namespace pcfc::lower
