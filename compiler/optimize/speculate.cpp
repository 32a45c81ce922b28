// Cheap eagerness for pairs (let-floating of total splits): takes a pair apart outside a lazy
// expression, so that the rest of the expression needs no thunk.
// Requires: a function that prints nothing, and a pair that is always built (see built_pairs.h).
//
// If every caller gives `f` a pair that is built,
//
//   f p n = … f (let <a, b> = p in <b, a + b>) (n - 1)
// becomes
//   f p n = … let <a, b> = p in f <b, a + b> (n - 1)
//
// The sum is left to the lowering, which computes it at once if a and b are small.
#include "optimize/built_pairs.h"
#include "optimize/passes.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

#include <functional>
#include <utility>

namespace pcfc::optimize {
namespace {

class Speculator {
public:
  Speculator(Context& context, const Analysis& analysis)
      : context_(context), program_(context.program),
        unbuilt_(find_unbuilt_pairs(program_, analysis)) {}

  /// Moves the prefixes of the lazy operands of `expr` in front of `expr`.
  const Expr* rewrite(const Expr* expr) {
    if (!expr->is<Call>() && !expr->is<Apply>() && !expr->is<Pair>() && !expr->is<Let>())
      return expr;
    ExprVector parts = children(expr);
    ExprVector moved;
    for (const Expr*& operand : llvm::drop_end(parts, tails(expr).size())) {
      if (!is_smaller_than(largest_speculated, operand))
        continue;
      const auto [prefix, rest] = take_prefix(operand);
      if (has_only_total_splits(prefix) && needs_no_thunk(program_, rest)) {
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
  [[nodiscard]] bool has_only_total_splits(Exprs prefix) const {
    const auto splits = llvm::make_filter_range(prefix, std::mem_fn(&Expr::is<Split>));
    return !splits.empty() && llvm::all_of(splits, [&](const Expr* split) {
      const auto* const subject = split->as<Split>()->subject->as<Local>();
      return subject != nullptr && !unbuilt_.contains(subject->id);
    });
  }

  Context& context_;
  Program& program_;
  const llvm::DenseSet<LocalId> unbuilt_;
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
  Speculator speculator(context, analysis);
  bool changed = false;
  for (const FunctionId function : context.pure_functions(analysis.graph)) {
    const Expr*& body = program.functions[function].body;
    const Expr* const rewritten = rewrite_bottom_up(
        program, body, [&](const Expr* expr) { return speculator.rewrite(expr); });
    changed |= std::exchange(body, rewritten) != rewritten;
  }
  return changed;
}

} // namespace pcfc::optimize
