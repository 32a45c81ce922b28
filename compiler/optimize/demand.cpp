#include "optimize/demand.h"

#include "lrec/plain/traverse.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

constexpr unsigned most_steps = 400;

struct Search {
  const Program& program;
  const Analysis& analysis;
  llvm::function_ref<bool(const Expr*)> is_wanted;
  unsigned steps = 0;

  bool finds(const Expr* expr) {
    if (++steps > most_steps)
      return false;
    if (expr->is<Diverge>() || is_wanted(expr))
      return true;
    if (llvm::any_of(strict_children(program, analysis, expr),
                     [&](const Expr* child) { return finds(child); }))
      return true;
    if (const auto* const branch = expr->as<If>())
      return finds(branch->zero) && finds(branch->positive);
    return (expr->is<Let>() || expr->is<Split>() || expr->is<Seq>()) &&
           finds(children(expr).back());
  }
};

} // namespace

bool surely_evaluates(const Program& program, const Analysis& analysis, const Expr* expr,
                      llvm::function_ref<bool(const Expr*)> is_wanted) {
  return Search{program, analysis, is_wanted}.finds(expr);
}

ExprVector strict_children(const Program& program, const Analysis& analysis, const Expr* expr) {
  const Strictness& strictness = analysis.strictness;
  ExprVector found;
  const auto add_if = [&](bool is_strict, const Expr* child) {
    if (is_strict)
      found.push_back(child);
  };
  support::match(
      expr->node,
      [&](const Call& call) {
        for (const auto [argument, parameter] :
             llvm::zip(call.arguments, program.functions[call.callee].parameters))
          add_if(!program.is_closure(expr) && strictness.is_strict(parameter), argument);
      },
      [&](const Apply& apply) {
        found.push_back(apply.function);
        const ClassId type = analysis.flow.of(apply.function);
        for (unsigned index = 0; index < analysis.flow[type].arity; ++index)
          add_if(strictness.is_strict(type, index), apply.arguments[index]);
      },
      [&](const Pair& pair) {
        add_if(strictness.is_strict(analysis.flow.of(expr), 0), pair.first);
        add_if(strictness.is_strict(analysis.flow.of(expr), 1), pair.second);
      },
      [&](const Let& let) { add_if(strictness.is_strict(let.local), let.value); },
      [&](const Split& split) { found = {split.subject}; },
      [&](const Seq& seq) { found = {seq.subject}; },
      [&](const If& branch) { found = {branch.test}; },
      [&](const Arithmetic& node) { found = {node.left, node.right}; },
      [&](const LazyNumber& node) { add_if(node.op != LazyOperator::successor, node.operand); },
      [](const auto&) {});
  return found;
}

} // namespace pcfc::optimize
