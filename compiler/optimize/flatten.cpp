// Deep strictness: replaces the lazy `S t` by the strict `t + 1` in the whole program, so that no
// number holds a thunk under an S, and the other passes see ordinary arithmetic.
// Requires: a program with no `put`, in which each test (`ifz` or `seq`) of a possibly lazy number
// tests a variable x, and its positive branch (or the seq's body) is sure to evaluate `peel x` or
// `finish x`. So the test goes on to the rest of the number, as a recursor with a strict step does.
//
//   plus m n = ifz m then n else S (plus (peel m) n)
// becomes
//   plus m n = ifz m then n else plus (m - 1) n + 1
//
// The requirement is checked after S has been made strict. In the example, `peel m` stands under an
// S, so the branch is sure to evaluate `peel m` only if that S is already an addition. This looks
// circular, but it is sound:
// - The rewrite cannot change a value. It can only make a run diverge, by evaluating the t of an
//   `S t` that the original run reached but left unfinished, that is, with t never evaluated. So it
//   is enough to show that an original run that ends leaves no S unfinished.
// - Printing and arithmetic need the whole number, and `succ` and `peel` hand the rest of the
//   number on to their own user. So only a test can leave an S unfinished.
// - Suppose that some tests do. The run is finite, so take the last of them, a test of x = `S t`.
//   By the check, its branch would evaluate `peel x` or `finish x`, and hence t, if every S were
//   strict. The original run did not, so the way to t led under a second S, left unfinished too.
// - The second S was built after the test of x, so the test that left it unfinished came later.
//   That contradicts the choice of the last test.
#include "optimize/algebra.h"
#include "optimize/passes.h"
#include "plain/analysis/evaluation.h"
#include "plain/analysis/value_flow.h"
#include "plain/print.h"
#include "plain/program.h"
#include "plain/traverse.h"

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

/// The tested locals that may hold a lazy number. Empty optional if a possibly lazy number is
/// tested without being a local, because the check could not find the uses of that number.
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
      goes_on &= surely_evaluates(&analysis, children(expr).back(), [&](const Expr* part) {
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
  // A strict S evaluates its operand earlier, which could move a divergence ahead of a `put`.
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

// A recursion under a lazy S takes no stack. A recursion under a sum does, unless a later pass has
// made it a loop.
bool try_flat_numbers(Context& context, support::PassManager& passes,
                      llvm::function_ref<bool()> attempt) {
  Program& program = context.program;
  const auto with_lazy_numbers = program.functions;
  const Report earlier_report = context.report;
  if (!attempt())
    return false;
  const CallGraph graph(program);
  const Flow flow(program, graph);
  if (!ValueFlow(program, graph, flow).adds_after_recursion())
    return true;
  passes.update("flatten", program, [&] { program.functions = with_lazy_numbers; });
  context.specializations.clear();
  context.report = earlier_report;
  return false;
}

} // namespace pcfc::optimize
