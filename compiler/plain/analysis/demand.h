// Whether evaluating an expression is sure to evaluate a given part of it, so that a pass may
// evaluate the part earlier. Requires a strictness analysis that has seen the expression.
#pragma once

#include "plain/analysis/strictness.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::plain {

/// The children that are evaluated whenever `expr` is, other than those in tail position.
ExprVector strict_children(const Program& program, const Analysis& analysis, const Expr* expr);

/// Whether every evaluation of `expr` either diverges or evaluates a part that `is_wanted`. The
/// search visits a bounded number of nodes, and past that bound gives the safe answer, false.
bool surely_evaluates(const Program& program, const Analysis& analysis, const Expr* expr,
                      llvm::function_ref<bool(const Expr*)> is_wanted);

} // namespace pcfc::plain
