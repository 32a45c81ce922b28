// Whether one expression is sure to evaluate another, by what the strictness analysis has found.
#pragma once

#include "plain/strictness.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::plain {

/// The children that are evaluated whenever `expr` is, other than those in tail position.
/// The analysis must have seen `expr`.
ExprVector strict_children(const Program& program, const Analysis& analysis, const Expr* expr);

/// Whether evaluating `expr` evaluates a part that `is_wanted`, or else diverges. It looks only so
/// far, and then says no.
bool surely_evaluates(const Program& program, const Analysis& analysis, const Expr* expr,
                      llvm::function_ref<bool(const Expr*)> is_wanted);

} // namespace pcfc::plain
