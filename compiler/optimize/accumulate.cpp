// Accumulator introduction: makes a call under a sum a tail call, by carrying the total along.
// Requires: a recursive function that prints nothing, and would lose no tail call by the change.
// Some sum has just one recursive call. A sum of several needs the stack anyway, and a total would
// only make each call wait for the one before.
//
//   f n = ifz n then a else b + f m
// becomes
//   f n = go n 0
//   go n total = ifz n then total + a else go m (total + b)
//
// Addition is associative and commutative, and evaluates both operands, so only the order of the
// work changes. Products are left alone: reordered, a product might grow huge before it meets a 0.
//
// Divergence is kept. A sum diverges if any of its terms does, in whatever order they come, and the
// total is evaluated at every exit.
#include "optimize/algebra.h"
#include "optimize/passes.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

constexpr std::size_t largest_accumulated = 1000;

/// The terms of a sum.
void collect_operands(const Expr* expr, Operator op, ExprVector& operands) {
  if (const Arithmetic* const node = expr->as(op)) {
    collect_operands(node->left, op, operands);
    collect_operands(node->right, op, operands);
  } else {
    operands.push_back(expr);
  }
}

class Accumulator {
public:
  Accumulator(Context& context, FunctionId function, Operator op)
      : context_(context), program_(context.program), function_(function), op_(op) {}

  bool applies() {
    bool gains = false;
    bool loses = false;
    map_results(program_, program_.functions[function_].body, [&](const Expr* leaf) {
      const auto calls =
          llvm::count_if(operands_of(leaf), [&](const Expr* it) { return is_self_call(it); });
      gains |= calls == 1 && leaf->is<Arithmetic>();
      loses |= calls == 0 && may_be_tail_call(leaf);
      return leaf;
    });
    return gains && !loses;
  }

  void rewrite() {
    const Function original = program_.functions[function_];
    Function worker{.label = original.label};
    for (const LocalId parameter : original.parameters)
      worker.parameters.push_back(program_.rename(parameter));
    const Expr* const body = unfold(program_, function_, program_.uses(worker.parameters));
    worker.parameters.push_back(program_.add_local({"total", original.label.span}));
    worker_ = program_.functions.add(worker);

    const Expr* const start = program_.number(0, original.label.span);
    const Expr* const total = program_.use(worker.parameters.back());
    const Expr* const accumulated =
        map_results(program_, body, [&](const Expr* leaf) { return onto(total, leaf); });
    program_.functions[worker_].body =
        rewrite_bottom_up(program_, accumulated, [&](const Expr* expr) {
          return is_self_call(expr) ? call_worker(children(expr), start, expr->span) : expr;
        });
    program_.functions[function_].body =
        call_worker(program_.uses(original.parameters), start, original.label.span);
  }

private:
  [[nodiscard]] bool is_self_call(const Expr* expr) const {
    const Call* const call = program_.as_full_call(expr);
    return call != nullptr && call->callee == function_;
  }

  /// Whether `leaf` may be a tail call, which `total + leaf` would no longer be.
  [[nodiscard]] bool may_be_tail_call(const Expr* leaf) const {
    if (const auto* const local = leaf->as<Local>())
      return !llvm::is_contained(program_.functions[function_].parameters, local->id) &&
             has_recursive_let();
    return leaf->is<Apply>() || (leaf->is<Call>() && !leaf->is_atom());
  }

  /// Whether a `let` holds a recursive call. Returning that `let`'s variable may be a tail call.
  [[nodiscard]] bool has_recursive_let() const {
    bool found = false;
    for_each_node(program_.functions[function_].body, [&](const Expr* expr) {
      found |= expr->is<Let>() && count_calls(expr->as<Let>()->value, function_) > 0;
    });
    return found;
  }

  [[nodiscard]] ExprVector operands_of(const Expr* leaf) const {
    ExprVector operands;
    collect_operands(leaf, op_, operands);
    return operands;
  }

  /// Builds `total + leaf`. The recursive calls go last, and each takes the total so far.
  const Expr* onto(const Expr* total, const Expr* leaf) {
    ExprVector operands = operands_of(leaf);
    std::ranges::stable_partition(operands, [&](const Expr* it) { return !is_self_call(it); });
    for (const Expr* const operand : operands)
      total = is_self_call(operand) ? call_worker(children(operand), total, operand->span)
                                    : Algebra(context_, leaf->span).make(op_, total, operand);
    return total;
  }

  const Expr* call_worker(ExprVector arguments, const Expr* total, support::Span span) {
    arguments.push_back(total);
    return program_.make(Call{worker_, arguments}, span);
  }

  Context& context_;
  Program& program_;
  FunctionId function_;
  Operator op_;
  FunctionId worker_;
};

} // namespace

bool accumulate(Context& context) {
  Program& program = context.program;
  const CallGraph graph(program);
  bool changed = false;
  for (const FunctionId function : context.pure_functions(graph)) {
    const Expr* const body = program.functions[function].body;
    if (!graph.is_recursive(function) || !is_smaller_than(largest_accumulated, body))
      continue;
    for (const Operator op : {Operator::add, Operator::iadd}) {
      if (Accumulator accumulator(context, function, op); accumulator.applies()) {
        context.count(Rule::accumulate);
        accumulator.rewrite();
        changed = true;
        break;
      }
    }
  }
  return changed;
}

} // namespace pcfc::optimize
