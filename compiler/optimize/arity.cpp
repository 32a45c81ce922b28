// η-expansion, or arity raising: gives a function the parameters of the closure that it returns, so
// that no closure is made.
//
//   f n = ifz n then g else h (n - 1)
// becomes
//   f n x = ifz n then g x else h (n - 1) x
//
// What came before the closure is then redone at each call of it. So a function that does real work
// first stays as it is, or sharing would be lost.
#include "optimize/passes.h"
#include "optimize/signatures.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace pcfc::optimize {
namespace {

/// For an expression that takes as many arguments as it is given, at no cost.
constexpr std::size_t any_number = SIZE_MAX;
constexpr std::size_t largest_cheap = 24;

enum class Position : bool { evaluated, lazy };

class ArityFinder {
public:
  ArityFinder(const Context& context, FunctionId function)
      : program_(context.program), function_(function), may_evaluate_(!context.prints_functions) {}

  /// The arguments that `expr` waits for before it does real work.
  [[nodiscard]] std::size_t missing(const Expr* expr) const {
    if (program_.is_closure(expr)) {
      const Call& call = *expr->as<Call>();
      const bool is_cheap_closure = llvm::all_of(
          call.arguments, [&](const Expr* argument) { return is_cheap(argument, Position::lazy); });
      return is_cheap_closure ? program_.arity(call.callee) - call.arguments.size() : 0;
    }
    if (const auto* const let = expr->as<Let>())
      return is_cheap(let->value, Position::lazy) ? missing(let->body) : 0;
    if (!may_evaluate_)
      return 0;
    if (expr->is<Local>() || expr->is<Diverge>())
      return any_number;
    const ExprVector ends = tails(expr);
    if (ends.empty() || !is_cheap(children(expr).front(), Position::evaluated))
      return 0;
    std::size_t least = any_number;
    for (const Expr* const end : ends)
      least = least == 0 ? 0 : std::min(least, missing(end));
    return least;
  }

private:
  /// A lazy call of the function itself will be a closure, if its arity is raised.
  [[nodiscard]] bool is_cheap(const Expr* expr, Position position) const {
    if (!is_smaller_than(largest_cheap, expr))
      return false;
    bool cheap = true;
    for_each_node(expr, [&](const Expr* node) {
      const auto* const call = program_.as_full_call(node);
      const auto* const arithmetic = node->as<Arithmetic>();
      if (call != nullptr && !node->is_atom())
        cheap &= position == Position::lazy && call->callee == function_;
      else if (arithmetic != nullptr)
        cheap &= is_cheap(*arithmetic);
      else
        cheap &= !node->is<Apply>() && !node->is<LazyNumber>();
    });
    return cheap;
  }

  /// It takes time at most linear in its operands.
  static bool is_cheap(const Arithmetic& node) {
    const bool scales = node.op == Operator::mul || node.op == Operator::imul ||
                        node.op == Operator::div || node.op == Operator::mod ||
                        node.op == Operator::idiv || node.op == Operator::imod;
    return scales ? node.right->is<Number>() : !is_power(node.op);
  }

  const Program& program_;
  FunctionId function_;
  /// Whether a test may move under the new parameter. That turns a term that diverges into a
  /// function, which shows only if the function is printed.
  bool may_evaluate_;
};

} // namespace

bool raise_arities(Context& context) {
  Program& program = context.program;
  const CallGraph graph(program);
  llvm::DenseMap<FunctionId, FunctionId> raised;
  for (const FunctionId function : context.pure_functions(graph)) {
    if (program.arity(function) == 0 || context.is_entry(function))
      continue;
    const std::size_t count =
        ArityFinder(context, function).missing(program.functions[function].body);
    if (count == 0 || count == any_number)
      continue;
    context.count(Rule::raise_arity);
    raised[function] = with_more_parameters(program, function, count);
  }
  if (raised.empty())
    return false;
  redirect_calls(program, graph, raised, [&](const Expr* call, FunctionId wider) {
    return program.make(Call{wider, call->as<Call>()->arguments}, call->span);
  });
  return true;
}

} // namespace pcfc::optimize
