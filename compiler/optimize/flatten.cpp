// Deep strictness: makes S an addition, where every number that is looked at is needed whole.
//
//   plus m n = ifz m then n else S (plus (peel m) n)
// becomes
//   plus m n = ifz m then n else plus (m - 1) n + 1
//
// Printing and arithmetic need the whole number. Only a test can stop at the first S, and it does
// not if its positive branch goes on to the rest of the number, as a recursor with a strict step
// does. That the step is strict may itself rest on S being strict, so it is checked afterwards.
// This is sound, since the last S to be left unfinished would have been finished for a later one.
#include "optimize/algebra.h"
#include "optimize/passes.h"
#include "plain/demand.h"
#include "plain/traverse.h"
#include "plain/value_flow.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

void rewrite_lazy_numbers(Program& program, const CallGraph& graph,
                          llvm::function_ref<const Expr*(const Expr*, LazyNumber)> rewrite) {
  for (const FunctionId function : graph.order())
    program.functions[function].body =
        rewrite_bottom_up(program, program.functions[function].body, [&](const Expr* expr) {
          return expr->is<LazyNumber>() ? rewrite(expr, *expr->as<LazyNumber>()) : expr;
        });
}

void for_each_reached_node(const Program& program, const CallGraph& graph, Visitor visitor) {
  for (const FunctionId function : graph.order())
    for_each_node(program.functions[function].body, visitor);
}

/// The locals that are tested and may hold a lazy number. Nothing if one without a name is tested.
std::optional<llvm::DenseSet<LocalId>> find_lazy_tests(const Program& program,
                                                       const CallGraph& graph) {
  const Flow flow(program, graph);
  const ValueFlow values(program, graph, flow);
  llvm::DenseSet<LocalId> tested;
  bool are_named = true;
  for_each_reached_node(program, graph, [&](const Expr* expr) {
    const Expr* const test = expr->is<If>() || expr->is<Seq>() ? children(expr).front() : nullptr;
    if (test == nullptr || !values.may_be_lazy(test))
      return;
    are_named &= test->is<Local>();
    if (are_named)
      tested.insert(test->as<Local>()->id);
  });
  return are_named ? std::optional(tested) : std::nullopt;
}

bool every_test_goes_on(const Program& program, const llvm::DenseSet<LocalId>& tested) {
  const Analysis analysis(program);
  bool goes_on = true;
  for_each_reached_node(program, analysis.graph, [&](const Expr* expr) {
    const auto* const test =
        expr->is<If>() || expr->is<Seq>() ? children(expr).front()->as<Local>() : nullptr;
    if (test != nullptr && tested.contains(test->id))
      goes_on &= surely_evaluates(program, analysis, children(expr).back(), [&](const Expr* part) {
        return part->is<LazyNumber>() && part->as<LazyNumber>()->op != LazyOperator::succ &&
               part->as<LazyNumber>()->operand->is_local(test->id);
      });
  });
  return goes_on;
}

} // namespace

bool flatten(Context& context) {
  Program& program = context.program;
  const CallGraph graph(program);
  bool has_lazy_numbers = false;
  for_each_reached_node(program, graph,
                        [&](const Expr* expr) { has_lazy_numbers |= expr->is<LazyNumber>(); });
  // The rest of a number might be evaluated before a line that it now comes after.
  if (!has_lazy_numbers || !program.formats.empty())
    return false;
  const std::optional<llvm::DenseSet<LocalId>> tested = find_lazy_tests(program, graph);
  if (!tested)
    return false;

  const auto step = [&](Operator op, const Expr* expr, LazyNumber node) {
    return program.make(Arithmetic{op, node.operand, program.number(1, expr->span)}, expr->span);
  };
  const auto original = program.functions;
  rewrite_lazy_numbers(program, graph, [&](const Expr* expr, LazyNumber node) {
    return node.op == LazyOperator::successor ? step(Operator::add, expr, node) : expr;
  });
  if (!every_test_goes_on(program, *tested)) {
    program.functions = original;
    return false;
  }
  rewrite_lazy_numbers(program, graph, [&](const Expr* expr, LazyNumber node) {
    if (node.op == LazyOperator::finish)
      return node.operand;
    return step(node.op == LazyOperator::peel ? Operator::sub : Operator::add, expr, node);
  });
  context.count(Rule::flatten);
  return true;
}

} // namespace pcfc::optimize
