// Cheap eagerness. Arithmetic is total, so it may be done early where that costs less than a thunk.
#pragma once

#include "lrec/plain/expr.h"
#include "machine/code.h"

#include <llvm/ADT/ArrayRef.h>

#include <optional>

namespace pcfc::machine {

/// The formula for a thunk that computes `expr` from `fields`, if it is a little arithmetic.
std::optional<Formula> find_formula(const lrec::plain::Expr* expr,
                                    llvm::ArrayRef<lrec::plain::LocalId> fields);

} // namespace pcfc::machine
