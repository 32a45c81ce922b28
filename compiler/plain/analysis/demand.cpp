#include "plain/analysis/demand.h"

#include "plain/analysis/operands.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::plain {

ExprVector strict_children(const Program& program, const Analysis& analysis, const Expr* expr) {
  const auto is_strict = [&](auto... place) { return analysis.strictness.is_strict(place...); };
  ExprVector found;
  for (const Operand operand : operands(program, analysis.flow, expr, {is_strict, is_strict}))
    if (operand.is_strict)
      found.push_back(operand.expr);
  return found;
}

bool surely_evaluates(const Program& program, const Analysis& analysis, const Expr* expr,
                      llvm::function_ref<bool(const Expr*)> is_wanted) {
  constexpr unsigned most_steps = 400;
  unsigned steps = 0;
  const auto search = [&](const auto& self, const Expr* part) -> bool {
    if (++steps > most_steps)
      return false;
    const auto finds = [&](const Expr* child) { return self(self, child); };
    const ExprVector ends = tails(part);
    return part->is<Diverge>() || is_wanted(part) ||
           llvm::any_of(strict_children(program, analysis, part), finds) ||
           (!ends.empty() && llvm::all_of(ends, finds));
  };
  return search(search, expr);
}

} // namespace pcfc::plain
