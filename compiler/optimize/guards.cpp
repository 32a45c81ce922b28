// Partial inlining, or loop inversion: moves a recursive function's first tests, its guards, to its
// callers, so that a call that would exit at once is neither made nor prepared. An argument that is
// needed whenever no guard exits becomes strict, and a closure that an exit applies is never built.
// Requires: a function that prints nothing, and whose recursive call allocates an argument, or that
// is a tree recursion, in which most calls are leaves. The guards and their exits are small and not
// recursive, and no guard tests an allocated argument.
//
//   f k x = ifz k then 0 else ifz x then k else f (k - 1) (g x)
// becomes
//   f k x = ifz k then 0 else rest k x
//   rest k x = ifz x then k else ifz k - 1 then 0 else rest (k - 1) (g x)
//
// Divergence is kept. The guards are inlined, so they run in the same order as before. The worker
// evaluates again only the variables that the guards have evaluated.
#include "optimize/passes.h"
#include "optimize/signatures.h"
#include "plain/analysis/evaluation.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

/// The most nodes in the guards and their exits together, since every call gets a copy of them.
constexpr std::size_t largest_guards = 12;

/// Whether `expr` is a closure with captured values.
bool builds_closure(const Program& program, const Expr* expr) {
  return expr->is<Call>() && !expr->is_atom() && program.as_full_call(expr) == nullptr;
}

/// The parameters for which the function makes a thunk or a closure when it calls itself.
llvm::SmallVector<LocalId> allocated_parameters(const Program& program, const Analysis& analysis,
                                                FunctionId function) {
  const Function& callee = program.functions[function];
  llvm::SmallVector<LocalId> allocated;
  for_each_node(callee.body, [&](const Expr* expr) {
    const Call* const call = program.as_full_call(expr);
    if (call == nullptr || call->callee != function)
      return;
    for (const auto [position, argument] : llvm::enumerate(call->arguments))
      if (builds_closure(program, argument) || (!analysis.strictness.is_strict(callee, position) &&
                                                !needs_no_thunk(program, analysis.flow, argument)))
        allocated.push_back(callee.parameters[position]);
  });
  return allocated;
}

/// Whether the function calls itself in several places, and not only by tail calls.
bool is_tree_recursion(const Program& program, const CallGraph& graph, FunctionId function) {
  const Expr* const body = program.functions[function].body;
  return count_calls(body, function) > 1 && graph.waits_for_recursion(function, body);
}

/// Leaves the guards in `function`, and returns a new function with the rest of the body. Returns
/// an invalid id if `function` has no guards.
FunctionId split_off_guards(Program& program, FunctionId function,
                            llvm::ArrayRef<LocalId> allocated) {
  const Function original = program.functions[function];
  llvm::SmallVector<const Expr*> guards;
  const Expr* rest = original.body;
  for (std::size_t room = largest_guards; rest->is<If>();) {
    const If& branch = *rest->as<If>();
    const bool exits_on_zero = count_calls(branch.zero, function) == 0;
    const Expr* const exit = exits_on_zero ? branch.zero : branch.positive;
    const std::size_t nodes = size(branch.test, room + 1) + size(exit, room + 1);
    if (nodes > room || count_calls(branch.test, function) + count_calls(exit, function) > 0 ||
        llvm::any_of(allocated, [&](LocalId local) { return mentions(branch.test, local); }))
      break;
    room -= nodes;
    guards.push_back(rest);
    rest = exits_on_zero ? branch.positive : branch.zero;
  }
  if (guards.empty())
    return {};

  // The worker starts with a seq of each variable that the guards evaluate, so those stay strict.
  const Expr* body = rest;
  for (const Expr* const guard : guards)
    for_each_operand_local(guard->as<If>()->test, [&](LocalId local) {
      body = program.make(Seq{program.use(local), body}, guard->span);
    });
  program.functions[function].body = body;
  const FunctionId worker = with_more_parameters(program, function, 0);

  body = program.make(Call{worker, program.uses(original.parameters)}, original.label.span);
  for (const Expr* const guard : llvm::reverse(guards)) {
    body = map_children(program, guard,
                        [&](const Expr* child) { return child == rest ? body : child; });
    rest = guard;
  }
  program.functions[function].body = body;
  return worker;
}

} // namespace

bool inline_guards(Context& context) {
  Program& program = context.program;
  const Analysis analysis(program);
  llvm::DenseMap<FunctionId, FunctionId> workers;
  for (const FunctionId function : context.pure_functions(analysis.graph)) {
    const auto allocated = allocated_parameters(program, analysis, function);
    if (allocated.empty() && !is_tree_recursion(program, analysis.graph, function))
      continue;
    if (const FunctionId worker = split_off_guards(program, function, allocated); worker.valid()) {
      context.count(Rule::inline_guards);
      workers[function] = worker;
    }
  }
  redirect_calls(program, analysis.graph, workers, [&](const Expr* call, FunctionId /*worker*/) {
    const Call* const full = program.as_full_call(call);
    return full != nullptr ? unfold(program, full->callee, full->arguments) : call;
  });
  return !workers.empty();
}

} // namespace pcfc::optimize
