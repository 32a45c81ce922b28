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
  /// The code after the guards, with the variable `result` in place of the recursive call.
  const Expr* step = nullptr;
  LocalId result;
  /// The arguments of the recursive call. Their free variables are all parameters.
  ExprVector arguments;

  /// The function's body, with `rest` in place of the step.
  const Expr* around(Program& program, const Expr* rest) const;
};

/// Whether every local that is free in `expr` is in `allowed`.
bool mentions_only(const Expr* expr, llvm::ArrayRef<LocalId> allowed);

/// Takes `function` apart, if it has that shape after substituting its `let`s of small arithmetic.
std::optional<LinearRecursion> as_linear_recursion(Context& context, FunctionId function);

} // namespace pcfc::optimize
