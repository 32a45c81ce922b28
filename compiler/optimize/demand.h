// Whether one expression is sure to evaluate another.
#pragma once

#include "optimize/context.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::optimize {

/// Whether evaluating `expr` evaluates a part that `is_wanted`, or else diverges. It looks only so
/// far, and then says no. The analysis must have seen `expr`.
bool surely_evaluates(const Program& program, const Analysis& analysis, const Expr* expr,
                      llvm::function_ref<bool(const Expr*)> is_wanted);

/// The children that are evaluated whenever `expr` is, other than a binder's body.
ExprVector strict_children(const Program& program, const Analysis& analysis, const Expr* expr);

} // namespace pcfc::optimize
