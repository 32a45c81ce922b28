// Recursion removal: turns recursion that counts down, and needs each result, into a loop that
// counts up.
// Requires: a function that prints nothing, has one test and one recursive call, and is sure to
// evaluate that call. The call lowers the tested parameter by 1, and passes the others unchanged.
//
//   f n = ifz n then a else g n (f (n - 1))
// becomes
//   f n = up 0 a n
//   up i r n = if i == n then r else up (i + 1) (g (i + 1) r) n
//
// The steps are done in the same order as before, but in constant stack.
//
// Divergence is kept. The recursion needed every step's result, so the loop may run every round. A
// negative counter, which would never reach 0, is sent to `diverge`.
#include "optimize/algebra.h"
#include "optimize/linear_recursion.h"
#include "optimize/passes.h"
#include "plain/analysis/evaluation.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

bool is_predecessor(const Expr* expr, LocalId counter) {
  if (const std::optional<Shift> shift = as_shift(expr))
    return shift->base->is_local(counter) && shift->amount == -1;
  const Arithmetic* const lowered = expr->as(Operator::sub);
  return lowered != nullptr && lowered->left->is_local(counter) && lowered->right->is_number(1);
}

/// The parameter that the only test examines and the call lowers by 1, if no other one changes.
std::optional<LocalId> find_counter(llvm::ArrayRef<LocalId> parameters,
                                    const LinearRecursion& loop) {
  if (loop.guards.size() != 1 || !loop.guards[0].exits_on_zero || !loop.guards[0].test->is<Local>())
    return std::nullopt;
  const LocalId counter = loop.guards[0].test->as<Local>()->id;
  for (const auto [parameter, argument] : llvm::zip(parameters, loop.arguments))
    if (!(parameter == counter ? is_predecessor(argument, counter) : argument->is_local(parameter)))
      return std::nullopt;
  const bool are_seqs_simple =
      llvm::all_of(loop.seqs, [](const Expr* it) { return it->is<Local>(); });
  return are_seqs_simple ? std::optional(counter) : std::nullopt;
}

bool needs_each_result(const Program& program, const Analysis& analysis, FunctionId function) {
  const Expr* body = program.functions[function].body;
  while (body->is<Seq>())
    body = body->as<Seq>()->body;
  return body->is<If>() &&
         surely_evaluates(&analysis, body->as<If>()->positive, [&](const Expr* part) {
           return part->is<Call>() && part->as<Call>()->callee == function;
         });
}

void make_loop(Context& context, FunctionId function, const LinearRecursion& loop,
               LocalId counter) {
  Program& program = context.program;
  const Function original = program.functions[function];
  const support::Span span = original.label.span;
  Algebra algebra(context, span);

  // up i r parameters…, where r is the result for i.
  const LocalId index = program.add_local({"i", span});
  const LocalId result = program.rename(loop.result);
  Function up{original.label, {index, result}};
  Substitution renaming;
  for (const LocalId parameter : original.parameters) {
    up.parameters.push_back(program.rename(parameter));
    renaming[parameter] = program.use(up.parameters.back());
  }
  const Expr* const is_done = algebra.make(Operator::eq, program.use(index), renaming[counter]);
  const bool is_signed =
      llvm::any_of(loop.arguments, [](const Expr* it) { return as_shift(it).has_value(); });
  const Expr* const next =
      is_signed ? algebra.make(Operator::iadd, program.use(index), algebra.integer(1))
                : algebra.make(Operator::add, program.use(index), 1);
  renaming[counter] = next;
  renaming[loop.result] = program.use(result);
  ExprVector arguments{next, substitute(program, loop.step, renaming)};
  arguments.append(
      program.uses(llvm::ArrayRef(up.parameters).take_back(original.parameters.size())));
  const FunctionId id = program.functions.add(up);
  program.functions[id].body =
      algebra.branch(is_done, program.use(result), program.make(Call{id, arguments}, span));

  // The function itself starts the loop, with its result for 0.
  Substitution at_zero;
  at_zero[counter] = algebra.number(0);
  arguments = {algebra.number(0), substitute(program, loop.guards[0].exit, at_zero)};
  arguments.append(program.uses(original.parameters));
  const Expr* body = program.make(Call{id, arguments}, span);
  if (is_signed) // A negative counter never reaches 0.
    body = algebra.branch(algebra.make(Operator::ilt, program.use(counter), 0),
                          program.make(Diverge{}, span), body);
  for (const Expr* const subject : loop.seqs)
    body = algebra.seq(subject, body);
  program.functions[function].body = body;
}

} // namespace

bool count_up(Context& context) {
  Program& program = context.program;
  const Analysis analysis(program);
  bool changed = false;
  for (const FunctionId function : context.pure_functions(analysis.graph)) {
    const std::optional<LinearRecursion> loop = analysis.graph.is_recursive(function)
                                                    ? as_linear_recursion(context, function)
                                                    : std::nullopt;
    if (!loop || loop->step->is_local(loop->result))
      continue;
    const std::optional<LocalId> counter =
        find_counter(program.functions[function].parameters, *loop);
    if (!counter || !needs_each_result(program, analysis, function))
      continue;
    context.count(Rule::count_up);
    make_loop(context, function, *loop, *counter);
    changed = true;
  }
  return changed;
}

} // namespace pcfc::optimize
