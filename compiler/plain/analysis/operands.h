// The operands of an expression, and which are strict: evaluated whenever the expression is.
#pragma once

#include "plain/analysis/flow.h"

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/SmallVector.h>

namespace pcfc::plain {

/// Which locals and slots to assume strict (see strictness.h). The strictness solver passes its
/// current assumptions, and other callers pass the solver's final answers.
struct Claims {
  llvm::function_ref<bool(LocalId)> is_strict_local;
  llvm::function_ref<bool(ClassId, unsigned position)> is_strict_slot;
};

/// A child that is not in tail position.
struct Operand {
  const Expr* expr;
  bool is_strict;
};

/// The operands of `expr`, from left to right. `flow` must have seen `expr`.
llvm::SmallVector<Operand, 4> operands(const Program& program, const Flow& flow, const Expr* expr,
                                       Claims claims);

} // namespace pcfc::plain
