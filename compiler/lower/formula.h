// Formulas: short arithmetic expressions that are computed in machine words, as one instruction.
//
// Cheap eagerness: in `f (a * b + 1)`, if `a` and `b` are small numbers at run time, `f` gets the
// sum instead of a thunk. Fusion: in `a * b % m` on small numbers, the product may take two words,
// but is not allocated as a big number.
//
// Divergence is kept. A formula is computed early only on operands that are found to be evaluated,
// and it has no loop. A fused instruction evaluates just the operands of its operators.
#pragma once

#include "lower/code.h"
#include "plain/expr.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <optional>

namespace pcfc::lower {

using Numbering = llvm::function_ref<NumberId(const support::Natural*)>;

/// The formula for a thunk that computes `expr` from `fields`, if its last step gives the value.
/// Requires plain::is_formula of `expr`.
std::optional<Formula> find_formula(const plain::Expr* expr, llvm::ArrayRef<plain::LocalId> fields,
                                    Numbering number);

/// The formula for a quotient or a remainder whose operands may need two words. The subexpressions
/// that become the formula's fields are appended to `leaves`.
std::optional<Formula> fuse_division(const plain::Expr* expr, plain::ExprVector& leaves,
                                     Numbering number);

} // namespace pcfc::lower
