// Arithmetic that machine words can do all at once.
//
// Cheap eagerness: in `f (a * b + 1)`, if `a` and `b` are tested and found small, `f` gets the sum
// and no thunk. Fusion: in `a * b % m` the product may take two words, and still needs no object.
#pragma once

#include "lower/code.h"
#include "plain/expr.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <optional>

namespace pcfc::lower {

using Numbering = llvm::function_ref<NumberId(const support::Natural*)>;

/// The formula for a thunk that computes `expr` from `fields`, if it is a little arithmetic.
std::optional<Formula> find_formula(const plain::Expr* expr, llvm::ArrayRef<plain::LocalId> fields,
                                    Numbering number);

/// The formula for a quotient or a remainder that may need two words on the way. Its fields are the
/// operands under that arithmetic, which are added to `leaves`.
std::optional<Formula> fuse_division(const plain::Expr* expr, plain::ExprVector& leaves,
                                     Numbering number);

} // namespace pcfc::lower
