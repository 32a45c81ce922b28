// Which children of an expression are evaluated whenever it is.
#pragma once

#include "plain/flow.h"

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/SmallVector.h>

namespace pcfc::plain {

/// What is taken to be strict: see strictness.h.
struct Claims {
  llvm::function_ref<bool(LocalId)> is_strict_local;
  llvm::function_ref<bool(ClassId, unsigned position)> is_strict_slot;
};

/// A child that is not in tail position.
struct Operand {
  const Expr* expr;
  bool is_strict;
};

/// From left to right.
llvm::SmallVector<Operand, 4> operands(const Program& program, const Flow& flow, const Expr* expr,
                                       Claims claims);

} // namespace pcfc::plain
