// Recursion unrolling: inlines a small function into itself once, at the calls that are not tail
// calls.
// Requires: a function that calls itself and is still small when unrolled, and room in the budget.
//
//   f n = ifz n then 1 else g (f (n - 1))
// becomes
//   f n = ifz n then 1 else g (ifz n - 1 then 1 else g (f (n - 2)))
//
// Every other call is saved, and with it a return that the processor may fail to predict: it
// remembers only the last few return addresses.
//
// Divergence is kept: this is inlining, with a lazy `let` for each argument.
#include "optimize/passes.h"
#include "plain/analysis/evaluation.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

/// The size, in nodes, up to which `body` is unrolled. Beside unknown calls, with their dispatch
/// and their long code, a known call matters less.
std::size_t largest_unrolled(const Expr* body) {
  bool has_unknown_call = false;
  for_each_node(body, [&](const Expr* expr) { has_unknown_call |= expr->is<Apply>(); });
  return has_unknown_call ? 150 : 400;
}

class Unroller {
public:
  Unroller(Program& program, const Analysis& analysis, FunctionId function)
      : program_(program), analysis_(analysis), function_(function) {}

  enum class Position : bool { operand, tail };

  /// Calls in lazy positions are not inlined, since they cost a thunk in any case.
  const Expr* rewrite(const Expr* expr, Position position) {
    const ExprVector strict = strict_children(analysis_, expr);
    ExprVector parts = children(expr);
    const std::size_t first_tail = parts.size() - tails(expr).size();
    for (const auto [index, part] : llvm::enumerate(parts)) {
      if (index >= first_tail)
        part = rewrite(part, position);
      else if (llvm::is_contained(strict, part))
        part = rewrite(part, Position::operand);
    }
    const Call* const call = program_.as_full_call(expr);
    if (position == Position::operand && call != nullptr && call->callee == function_)
      return unfold(program_, function_, parts);
    return with_children(program_, expr, parts);
  }

private:
  Program& program_;
  const Analysis& analysis_;
  FunctionId function_;
};

} // namespace

bool unroll(Context& context) {
  Program& program = context.program;
  const Analysis analysis(program);
  bool changed = false;
  for (const FunctionId function : analysis.graph.order()) {
    const Expr* const body = program.functions[function].body;
    if (!analysis.graph.is_self_recursive(function))
      continue;
    const std::size_t largest = largest_unrolled(body);
    if (!is_smaller_than(largest / 2, body))
      continue;
    const Expr* const unrolled =
        Unroller(program, analysis, function).rewrite(body, Unroller::Position::tail);
    if (unrolled == body || !is_smaller_than(largest, unrolled) ||
        !context.spend(size(unrolled) - size(body)))
      continue;
    context.count(Rule::unroll);
    program.functions[function].body = unrolled;
    changed = true;
  }
  return changed;
}

} // namespace pcfc::optimize
