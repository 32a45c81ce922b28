#include "optimize/linear_recursion.h"

#include "optimize/algebra.h"
#include "plain/analysis/evaluation.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

constexpr std::size_t largest_loop = 400;
constexpr std::size_t largest_repeated = 8;

bool is_little_arithmetic(const Program& program, const Expr* expr) {
  bool is_little =
      is_smaller_than(largest_repeated, expr) && cost_to_repeat(program, expr) <= Cost::linear;
  if (is_little)
    for_each_node(
        expr, [&](const Expr* node) { is_little &= node->is_atom() || node->is<Arithmetic>(); });
  return is_little;
}

/// Substitutes each `let` of small arithmetic, so that `let m = n - 1 in f m` shows its step.
const Expr* expand_names(Context& context, const Expr* expr, Substitution& names) {
  if (const auto* const local = expr->as<Local>(); local != nullptr && names.contains(local->id))
    return names.lookup(local->id);
  const auto expand = [&](const Expr* child) { return expand_names(context, child, names); };
  const auto* const let = expr->as<Let>();
  if (let == nullptr)
    return Algebra(context, expr->span).refold(map_children(context.program, expr, expand));
  const Expr* const value = expand(let->value);
  if (!is_little_arithmetic(context.program, value))
    return with_children(context.program, expr, {value, expand(let->body)});
  names[let->local] = value;
  return expand(let->body);
}

} // namespace

bool mentions_only(const Expr* expr, llvm::ArrayRef<LocalId> allowed) {
  llvm::SmallVector<LocalId> in_scope(allowed);
  bool only = true;
  for_each_node(expr, [&](const Expr* node) {
    in_scope.append(binders(node));
    only &= !node->is<Local>() || llvm::is_contained(in_scope, node->as<Local>()->id);
  });
  return only;
}

std::optional<LinearRecursion> as_linear_recursion(Context& context, FunctionId function) {
  Program& program = context.program;
  const Expr* body = program.functions[function].body;
  if (!is_smaller_than(largest_loop, body) || count_calls(body, function) != 1)
    return std::nullopt;
  const auto recurs = [&](const Expr* expr) { return count_calls(expr, function) > 0; };

  LinearRecursion loop{.result = program.add_local({"result", body->span})};
  Substitution names;
  body = expand_names(context, body, names);
  for (; body->is<Seq>() && !recurs(body->as<Seq>()->subject); body = body->as<Seq>()->body)
    loop.seqs.push_back(body->as<Seq>()->subject);
  while (body->is<If>() && !recurs(body->as<If>()->test)) {
    const If& branch = *body->as<If>();
    const bool exits_on_zero = !recurs(branch.zero);
    loop.guards.push_back(
        {branch.test, exits_on_zero ? branch.zero : branch.positive, exits_on_zero});
    body = exits_on_zero ? branch.positive : branch.zero;
  }

  // A call-by-value call has a seq for each argument. Drop those that cannot diverge.
  Place after_guards(program);
  for (const LinearRecursion::Guard& guard : loop.guards)
    after_guards.note_evaluated(guard.test);
  while (body->is<Seq>() && after_guards.ends(body->as<Seq>()->subject))
    body = body->as<Seq>()->body;

  const Expr* call = nullptr;
  body = rewrite_bottom_up(program, body, [&](const Expr* node) {
    if (!node->is<Call>() || node->as<Call>()->callee != function)
      return node;
    call = node;
    return program.use(loop.result);
  });
  if (call == nullptr || program.is_closure(call) ||
      !mentions_only(call, program.functions[function].parameters))
    return std::nullopt;
  loop.arguments = children(call);
  loop.step = expand_names(context, body, names);
  return loop;
}

const Expr* LinearRecursion::around(Program& program, const Expr* rest) const {
  for (const Guard& guard : llvm::reverse(guards))
    rest = program.make(guard.exits_on_zero ? If{guard.test, guard.exit, rest}
                                            : If{guard.test, rest, guard.exit},
                        guard.test->span);
  for (const Expr* const subject : llvm::reverse(seqs))
    rest = program.make(Seq{subject, rest}, subject->span);
  return rest;
}

} // namespace pcfc::optimize
