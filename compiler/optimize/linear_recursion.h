// A function that calls itself in one place, taken apart for the passes that reshape loops.
#pragma once

#include "optimize/context.h"

#include <optional>

namespace pcfc::optimize {

/// f parameters… = evaluate seqs…; ifz test₁ then exit₁ else … ifz testₙ then exitₙ else step,
/// where any test may have its exit on the other side, and `step` holds the call.
struct LinearRecursion {
  struct Guard {
    const Expr* test;
    const Expr* exit;
    bool exits_on_zero;
  };

  ExprVector seqs;
  llvm::SmallVector<Guard, 2> guards;
  /// With `result` in place of the call.
  const Expr* step = nullptr;
  LocalId result;
  /// They mention only the parameters.
  ExprVector arguments;

  /// The function's body, with `rest` in place of the step.
  const Expr* around(Program& program, const Expr* rest) const;
};

/// Whether every local that is free in `expr` is one of these.
bool mentions_only(const Expr* expr, llvm::ArrayRef<LocalId> allowed);

/// Names for a little arithmetic are seen through.
std::optional<LinearRecursion> as_linear_recursion(Context& context, FunctionId function);

} // namespace pcfc::optimize
