// Cheap eagerness. Arithmetic is total, so it may be done early where that costs less than a thunk.
//
// In `f (a * b + 1)`, if `a` and `b` turn out to be small numbers, `f` gets the sum and no thunk.
#pragma once

#include "machine/code.h"
#include "plain/expr.h"

#include <llvm/ADT/ArrayRef.h>

#include <optional>

namespace pcfc::machine {

/// The formula for a thunk that computes `expr` from `fields`, if it is a little arithmetic.
std::optional<Formula> find_formula(const plain::Expr* expr, llvm::ArrayRef<plain::LocalId> fields);

} // namespace pcfc::machine
