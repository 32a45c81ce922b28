// Tail merging, for if-conversion: makes one call of two that differ only in a little arithmetic.
// Requires: a caller that prints nothing, and two calls that differ in one strict argument.
//
//   ifz n % 2 then f (n / 2) k else f (3 * n + 1) k
// becomes
//   f (ifz n % 2 then n / 2 else 3 * n + 1) k
//
// On small numbers the lowering then computes both arguments and selects one, so the processor has
// no branch to mispredict.
//
// Divergence is kept: the callee is strict in the merged argument, so the test still runs, and then
// only the arithmetic of its own branch.
#include "optimize/passes.h"
#include "plain/analysis/evaluation.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

/// The merged call, or null.
const Expr* merge(Program& program, const Strictness& strictness, const Expr* expr) {
  const If& branch = *expr->as<If>();
  const Call* const first = program.as_full_call(branch.zero);
  const Call* const second = program.as_full_call(branch.positive);
  if (first == nullptr || second == nullptr || first->callee != second->callee)
    return nullptr;
  ExprVector arguments(first->arguments);
  unsigned differences = 0;
  for (auto [position, argument, other] : llvm::enumerate(arguments, second->arguments)) {
    if (same(argument, other))
      continue;
    argument = program.make(If{branch.test, argument, other}, expr->span);
    if (++differences > 1 || !strictness.is_strict(program.functions[first->callee], position) ||
        !is_quick_choice(program, argument))
      return nullptr;
  }
  return differences == 1 ? with_children(program, branch.zero, arguments) : nullptr;
}

} // namespace

bool merge_calls(Context& context) {
  Program& program = context.program;
  const Analysis analysis(program);
  return context.rewrite_pure_functions(analysis.graph, [&](FunctionId, const Expr* body) {
    return rewrite_bottom_up(program, body, [&](const Expr* expr) {
      const Expr* const merged =
          expr->is<If>() ? merge(program, analysis.strictness, expr) : nullptr;
      if (merged == nullptr)
        return expr;
      context.count(Rule::merge_calls);
      return merged;
    });
  });
}

} // namespace pcfc::optimize
