// Cheap eagerness for pairs (let-floating of total splits): takes a pair apart outside a lazy
// expression, so that the rest of the expression needs no thunk.
// Requires: a function that prints nothing, and splits that may be speculated at the place of the
// lazy expression (see plain/analysis/evaluation.h).
//
// If every caller gives `f` a pair that is built,
//
//   f p n = … f (let <a, b> = p in <b, a + b>) (n - 1)
// becomes
//   f p n = … let <a, b> = p in f <b, a + b> (n - 1)
//
// The sum is left to the lowering, which computes it at once if a and b are small.
//
// Divergence is kept: the splits that move are sure to end, and the rest stays lazy.
#include "optimize/passes.h"
#include "plain/analysis/built_pairs.h"
#include "plain/analysis/evaluation.h"

#include <llvm/ADT/STLExtras.h>

#include <functional>

namespace pcfc::optimize {
namespace {

/// One function.
class Speculator {
public:
  Speculator(Context& context, const Analysis& analysis, const BuiltPairs& built,
             FunctionId function)
      : context_(context), program_(context.program), flow_(analysis.flow),
        place_(analysis, function, built) {}

  /// Moves the prefixes of the lazy operands of `expr` in front of `expr`, innermost first.
  const Expr* rewrite(const Expr* expr) {
    expr = place_.map_children(program_, expr, [&](const Expr* child) { return rewrite(child); });
    if (!expr->is<Call>() && !expr->is<Apply>() && !expr->is<Pair>() && !expr->is<Let>())
      return expr;
    ExprVector parts = children(expr);
    ExprVector moved;
    for (const Expr*& operand : llvm::drop_end(parts, tails(expr).size())) {
      const auto [prefix, rest] = take_prefix(operand);
      if (is_smaller_than(largest_speculated, operand) && may_move(prefix) &&
          needs_no_thunk(program_, flow_, rest)) {
        context_.count(Rule::speculate);
        moved.append(prefix);
        operand = rest;
      }
    }
    expr = with_children(program_, expr, parts);
    for (const Expr* const binder : llvm::reverse(moved))
      expr = with_children(program_, binder, {children(binder).front(), expr});
    return expr;
  }

private:
  /// False too if there is no split, since the simplifier floats `let`s by itself.
  [[nodiscard]] bool may_move(Exprs prefix) const {
    return llvm::any_of(prefix, std::mem_fn(&Expr::is<Split>)) &&
           llvm::all_of(prefix, [&](const Expr* it) { return place_.may_speculate_binder(it); });
  }

  Context& context_;
  Program& program_;
  const Flow& flow_;
  Place place_;
};

} // namespace

bool speculate(Context& context) {
  Program& program = context.program;
  bool has_splits = false;
  for (const CallGraph graph(program); const FunctionId function : graph.order())
    for_each_node(program.functions[function].body,
                  [&](const Expr* expr) { has_splits |= expr->is<Split>(); });
  if (!has_splits)
    return false;

  const Analysis analysis(program);
  const BuiltPairs built(analysis);
  return context.rewrite_pure_functions(analysis.graph, [&](FunctionId function, const Expr* body) {
    return Speculator(context, analysis, built, function).rewrite(body);
  });
}

} // namespace pcfc::optimize
