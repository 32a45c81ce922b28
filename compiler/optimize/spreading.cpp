#include "optimize/spreading.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::optimize {

Spreading::Spreading(const Analysis& analysis, bool may_speculate)
    : analysis_(analysis), flow_(analysis.flow), boxity_(flow_), built_(analysis),
      may_speculate_(may_speculate) {
  for (const FunctionId function : analysis.graph.order()) {
    const Place start = start_of(function);
    for (const LocalId parameter : analysis.program.functions[function].parameters)
      if (const Expr use{Local{parameter}, {}}; !start.may_speculate(&use))
        lazy_.add(parameter);
    survey(analysis.program.functions[function].body, 0);
  }
  for (const ClosureSite& site : flow_.closures())
    survey_closure(site);
  llvm::DenseSet<ClassId> seen;
  for (const Result& result : analysis.program.results)
    keep_printed_functions(flow_.result_of(result.entry), seen);

  for (const auto& [source, holder] : moves_)
    if (split_of(source) == nullptr)
      lazy_.add_edge(holder, source);
  whole_ = std::move(lazy_).close();
}

Place Spreading::start_of(FunctionId function) const {
  return {analysis_, function, may_speculate_ ? LocalTest(built_) : nullptr};
}

void Spreading::survey(const Expr* expr, unsigned depth) {
  for (const LocalId local : binders(expr))
    depths_[local] = depth;
  if (const auto* const split = expr->as<Split>();
      split != nullptr && split->subject->is<Local>()) {
    const LocalId subject = split->subject->as<Local>()->id;
    splits_.try_emplace(subject, split);
    if (depth > depths_.lookup(subject))
      lazily_split_.insert(subject);
  }
  ExprVector strict = strict_children(analysis_, expr);
  strict.append(tails(expr));
  survey_operands(expr, strict);
  for (const Expr* const child : children(expr))
    survey(child, llvm::is_contained(strict, child) ? depth : depth + 1);
}

void Spreading::survey_operands(const Expr* expr, Exprs strict) {
  const auto move = [&](const Expr* operand, LocalId holder) {
    if (const auto* const local = operand->as<Local>())
      moves_.emplace_back(local->id, holder);
  };
  const auto move_to_slot = [&](const Expr* operand, LocalId slot) {
    move(operand, slot);
    if (!is_built(slot) && !llvm::is_contained(strict, operand))
      lazy_.add(slot);
  };
  if (const auto* const call = expr->as<Call>()) {
    for (const auto [argument, parameter] :
         llvm::zip(call->arguments, analysis_.program.functions[call->callee].parameters))
      move(argument, parameter);
  } else if (const auto* const apply = expr->as<Apply>()) {
    for (const auto [index, argument] : llvm::enumerate(apply->arguments))
      move_to_slot(argument, built_.slot(flow_.after(flow_.of(apply->function), index), 0));
  } else if (const auto* const knot = expr->as<Knot>()) {
    lazy_.add(built_.slot(flow_.of(knot->functional), 0));
  } else if (expr->is<Pair>()) {
    for (const auto [position, component] : llvm::enumerate(children(expr)))
      move_to_slot(component, built_.slot(flow_.of(expr), position));
  }
}

// An argument slot passes its pair to a parameter of each closure, and is opened if one of those
// is.
void Spreading::survey_closure(ClosureSite site) {
  for (const LocalId parameter :
       llvm::drop_begin(analysis_.program.functions[site.function].parameters, site.supplied)) {
    const LocalId slot = built_.slot(site.type, 0);
    moves_.emplace_back(slot, parameter);
    if (const Split* const split = split_of(parameter))
      splits_.try_emplace(slot, split);
    site.type = flow_[site.type].right;
  }
}

// A result keeps its type.
void Spreading::keep_printed_functions(ClassId type, llvm::DenseSet<ClassId>& seen) {
  if (flow_[type].sort == Sort::number || !seen.insert(type).second)
    return;
  if (flow_[type].sort == Sort::function)
    lazy_.add(built_.slot(type, 0));
  keep_printed_functions(flow_[type].left, seen);
  keep_printed_functions(flow_[type].right, seen);
}

} // namespace pcfc::optimize
