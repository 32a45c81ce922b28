// Inlines a small function into itself once, at the calls that are not tail calls.
//
//   f n = ifz n then 1 else g (f m)      becomes      f n = ifz n then 1 else g (ifz m then 1 else
//   g (f …))
//
// In a tree of calls most are leaves, and those now cost no call.
#include "lrec/plain/traverse.h"
#include "optimize/demand.h"
#include "optimize/passes.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

constexpr std::size_t largest_unrolled = 120;

class Unroller {
public:
  Unroller(Program& program, const Analysis& analysis, FunctionId function)
      : program_(program), analysis_(analysis), function_(function) {}

  /// Calls in lazy places stay, since they cost a thunk in any case.
  const Expr* rewrite(const Expr* expr, bool is_tail) {
    const ExprVector strict = strict_children(program_, analysis_, expr);
    const bool passes_on =
        expr->is<If>() || expr->is<Let>() || expr->is<Split>() || expr->is<Seq>();
    ExprVector parts = children(expr);
    for (const auto [index, part] : llvm::enumerate(parts)) {
      if (passes_on && index > 0)
        part = rewrite(part, is_tail);
      else if (llvm::is_contained(strict, part))
        part = rewrite(part, false);
    }
    const Call* const call = program_.as_full_call(expr);
    if (!is_tail && call != nullptr && call->callee == function_)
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
    const std::size_t nodes = size(body, largest_unrolled);
    if (!analysis.graph.is_self_recursive(function) || !body->is<If>() ||
        nodes * count_calls(body, function) >= largest_unrolled)
      continue;
    const Expr* const unrolled = Unroller(program, analysis, function).rewrite(body, true);
    if (unrolled == body)
      continue;
    context.count(Rule::unroll);
    program.functions[function].body = unrolled;
    changed = true;
  }
  return changed;
}

} // namespace pcfc::optimize
