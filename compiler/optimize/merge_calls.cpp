// Tail merging, for if-conversion: makes one call of two that differ only in a little arithmetic.
// Requires: a caller that prints nothing, and two calls that differ in one strict argument.
//
//   ifz n % 2 then f (n / 2) k else f (3 * n + 1) k
// becomes
//   f (ifz n % 2 then n / 2 else 3 * n + 1) k
//
// On small numbers the lowering then computes both arguments and selects one, so the processor has
// no branch to mispredict.
#include "optimize/passes.h"
#include "plain/analysis/cost.h"
#include "plain/analysis/strictness.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

/// The merged call, or null. The differing argument must be strict, so that the test still runs.
const Expr* merge(Program& program, const Strictness& strictness, const Expr* expr) {
  const If& branch = *expr->as<If>();
  const Call* const first = program.as_full_call(branch.zero);
  const Call* const second = program.as_full_call(branch.positive);
  if (first == nullptr || second == nullptr || first->callee != second->callee)
    return nullptr;
  ExprVector arguments(first->arguments);
  unsigned differences = 0;
  for (auto [argument, other, parameter] :
       llvm::zip(arguments, second->arguments, program.functions[first->callee].parameters)) {
    if (same(argument, other))
      continue;
    argument = program.make(If{branch.test, argument, other}, expr->span);
    if (++differences > 1 || !strictness.is_strict(parameter) ||
        !is_quick_choice(program, argument))
      return nullptr;
  }
  return differences == 1 ? with_children(program, branch.zero, arguments) : nullptr;
}

} // namespace

bool merge_calls(Context& context) {
  Program& program = context.program;
  const Analysis analysis(program);
  bool changed = false;
  for (const FunctionId function : context.pure_functions(analysis.graph)) {
    const Expr*& body = program.functions[function].body;
    body = rewrite_bottom_up(program, body, [&](const Expr* expr) {
      const Expr* const merged =
          expr->is<If>() ? merge(program, analysis.strictness, expr) : nullptr;
      if (merged == nullptr)
        return expr;
      context.count(Rule::merge_calls);
      changed = true;
      return merged;
    });
  }
  return changed;
}

} // namespace pcfc::optimize
