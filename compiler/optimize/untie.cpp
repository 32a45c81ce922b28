// Fixed-point unrolling: makes a recursive function of a knot whose functional does no work before
// it takes a further argument. Such a knot has nothing to share, and it hides the recursion from
// the other passes.
// Requires: a functional that is a closure, and lacks at least two arguments.
//
// If `step self n = …`,
//
//   knot (closure step)
// becomes
//   fix (closure step)      where      fix f = f (fix f)
//
// `specialize` and `arity` then make `fix n = step fix n`.
//
// Divergence is kept: both forms are `Y f`, and differ only in what they share.
#include "optimize/passes.h"
#include "plain/convert/unrolled_fixpoint.h"
#include "plain/traverse.h"

namespace pcfc::optimize {

bool untie_knots(Context& context) {
  Program& program = context.program;
  const CallGraph graph(program);
  bool changed = false;
  for (const FunctionId function : graph.order()) {
    const Expr* const body =
        rewrite_bottom_up(program, program.functions[function].body, [&](const Expr* expr) {
          const auto* const knot = expr->as<Knot>();
          const Call* const closure = knot != nullptr ? knot->functional->as<Call>() : nullptr;
          if (closure == nullptr || closure->arguments.size() + 2 > program.arity(closure->callee))
            return expr;
          context.count(Rule::untie);
          changed = true;
          return unrolled_fixpoint(program, knot->functional, expr->span);
        });
    program.functions[function].body = body;
  }
  return changed;
}

} // namespace pcfc::optimize
