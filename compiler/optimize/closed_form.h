// Closed forms: the result of repeating a loop's step n times, as arithmetic on n.
#pragma once

#include "optimize/algebra.h"

#include <llvm/ADT/DenseSet.h>

#include <optional>

namespace pcfc::optimize {

/// The steps of one loop. An expression is invariant if it mentions none of the loop's variables.
class ClosedForms {
public:
  ClosedForms(Context& context, support::Span span)
      : program_(context.program), algebra_(context, span), span_(span) {}

  void add_variable(LocalId variable) { variables_.insert(variable); }
  [[nodiscard]] bool is_invariant(const Expr* expr) const;

  /// The result of applying `step`, an expression in `variable`, `times` times to the atom `start`.
  /// `times` must be at least 1. The result evaluates the same variables as the repeated step
  /// would. Null if no closed form is known.
  const Expr* repeat(const Expr* step, LocalId variable, const Expr* start, const Expr* times);

  /// The invariant c in `variable + c` (rise) or `variable - c` (fall). Null for any other step.
  const Expr* rise(const Expr* step, LocalId variable);
  const Expr* fall(const Expr* step, LocalId variable);
  /// The same for signed sums and differences.
  const Expr* signed_rise(const Expr* step, LocalId variable);

private:
  /// variable * factor + offset
  struct Affine {
    const Expr* factor;
    const Expr* offset;
  };

  std::optional<Affine> as_affine(const Expr* step, LocalId variable);
  const Expr* repeat_affine(Affine step, const Expr* start, const Expr* times);
  const Expr* repeat_test(const If& step, LocalId variable, const Expr* start, const Expr* times);
  const Expr* repeat_pair(const Split& step, const Expr* start, const Expr* times);

  Program& program_;
  Algebra algebra_;
  support::Span span_;
  llvm::SmallDenseSet<LocalId> variables_;
};

} // namespace pcfc::optimize
