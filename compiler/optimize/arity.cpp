// η-expansion, or arity raising: gives a function the parameters of the closure that it returns, so
// that no closure is made.
// Requires: a function that prints nothing, and does only constant work before it returns the
// closure, because that work is redone at each call of the closure.
//
//   f n = ifz n then closure g else closure h n
// becomes
//   f n x = ifz n then g x else h n x
//
// A recursion that counts down, as in `closure h (f (n - 1))`, does constant work in each step only
// if n is small. So a run-time test picks the raised function for a small n, and for a big n the
// closure that the original would have made:
//
//   f n = closure choose (original n) n
//   choose slow n x = if n < 2^63 - 1 then raised n x else slow x
//
// A call that is applied at once shares no closure, and needs no test. So the test waits until the
// specialize pass has taken such calls, or else only their slow branches would be specialised.
//
// Any other arithmetic may be redone only a fixed number of times. If `let t = f n` is used only as
// `t x`, in a few places, `repeat_builders` writes `f n x` in each place. The specialize pass then
// makes a copy of f that takes x.
//
// Divergence is kept wherever the closure is applied, since the same work is then done, only later.
// A test that diverges now does so at the call of the closure, not when the closure is made. Only
// printing `<fun>` evaluates a function without calling it, so no test moves in a program that does
// that. The run-time test evaluates a counter that the function starts by testing.
#include "optimize/algebra.h"
#include "optimize/passes.h"
#include "optimize/signatures.h"
#include "plain/analysis/evaluation.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace pcfc::optimize {
namespace {

/// The missing arguments of `diverge`, which can take any number of arguments at no cost.
constexpr std::size_t any_number = SIZE_MAX;
constexpr std::size_t largest_cheap = 24;
constexpr std::size_t most_repeated_calls = 4;

class ArityFinder {
public:
  /// `counter`, if valid, is a parameter that is assumed to fit in a machine word.
  ArityFinder(const Context& context, FunctionId function, Cost allowed, LocalId counter = {})
      : program_(context.program), function_(function), allowed_(allowed), counter_(counter),
        may_evaluate_(!context.prints_functions) {}

  /// How many more arguments the function waits for before it does work that costs over `allowed_`.
  [[nodiscard]] std::size_t missing() const {
    const std::size_t count = missing(program_.functions[function_].body);
    return count == any_number ? 0 : count;
  }

private:
  // A returned variable counts as 0. Otherwise each call of the closure would repeat the whole
  // chain of calls that only handed the closure on.
  [[nodiscard]] std::size_t missing(const Expr* expr) const {
    if (const auto* const call = expr->as<Call>(); program_.is_closure(expr))
      return llvm::all_of(call->arguments, [&](const Expr* it) { return is_cheap_to_delay(it); })
                 ? program_.arity(call->callee) - call->arguments.size()
                 : 0;
    if (const auto* const let = expr->as<Let>())
      return is_cheap_to_delay(let->value) ? missing(let->body) : 0;
    if (!may_evaluate_)
      return 0;
    if (expr->is<Diverge>())
      return any_number;
    const ExprVector ends = tails(expr);
    if (ends.empty() || !is_cheap(children(expr).front()))
      return 0;
    std::size_t least = any_number;
    for (const Expr* const end : ends)
      least = least == 0 ? 0 : std::min(least, missing(end));
    return least;
  }

  [[nodiscard]] bool is_cheap(const Expr* expr) const {
    return is_smaller_than(largest_cheap, expr) &&
           cost_to_repeat(program_, expr, counter_) <= allowed_;
  }

  /// A delayed recursive call is cheap if its arguments are: raising the arity makes it a closure.
  [[nodiscard]] bool is_cheap_to_delay(const Expr* expr) const {
    const Call* const call = program_.as_full_call(expr);
    if (call == nullptr || call->callee != function_)
      return is_cheap(expr);
    return llvm::all_of_zip(call->arguments, program_.functions[function_].parameters,
                            [&](const Expr* argument, LocalId parameter) {
                              return is_cheap(argument) &&
                                     (parameter != counter_ || stays_small(argument));
                            });
  }

  /// A signed counter may step away from 0, but no run is long enough to take it far beyond a word.
  [[nodiscard]] bool stays_small(const Expr* argument) const {
    const std::optional<Shift> shift = as_shift(argument);
    return is_small(shift ? shift->base : argument, counter_);
  }

  const Program& program_;
  FunctionId function_;
  Cost allowed_;
  LocalId counter_;
  /// Whether a test may move under the new parameter. If the test diverges, the move turns a
  /// divergent term into a function. Only a program that prints a function can tell the two apart.
  bool may_evaluate_;
};

/// The parameter that a recursive function starts by testing, if there is one.
LocalId counter_of(const Program& program, const CallGraph& graph, FunctionId id) {
  const Function& function = program.functions[id];
  const auto* const branch = function.body->as<If>();
  const bool has_counter = branch != nullptr && branch->test->is<Local>() &&
                           graph.is_self_recursive(id) && !function.is_for_big_numbers;
  return has_counter ? branch->test->as<Local>()->id : LocalId();
}

/// The functions with a call that is applied at once, which the specialize pass has yet to take.
llvm::DenseSet<FunctionId> left_to_specialize(const Context& context, const CallGraph& graph) {
  llvm::DenseSet<FunctionId> callees;
  if (!context.may_specialize)
    return callees;
  for (const FunctionId function : graph.order())
    for_each_node(context.program.functions[function].body, [&](const Expr* expr) {
      if (const auto* const apply = expr->as<Apply>())
        if (const Call* const call = context.program.as_full_call(apply->function))
          callees.insert(call->callee);
    });
  return callees;
}

/// A copy of `original` with `count` more parameters, whose recursive calls go to the copy.
FunctionId recursive_copy(Program& program, FunctionId original, std::size_t count) {
  const FunctionId copy = with_more_parameters(program, original, count);
  program.functions[copy].body =
      rewrite_bottom_up(program, program.functions[copy].body, [&](const Expr* expr) {
        const auto* const call = expr->as<Call>();
        return call != nullptr && call->callee == original
                   ? program.make(Call{copy, call->arguments}, expr->span)
                   : expr;
      });
  return copy;
}

void raise_behind_test(Program& program, FunctionId function, LocalId counter, std::size_t count) {
  const Function original = program.functions[function];
  const auto make = [&](Node node) { return program.make(node, original.label.span); };
  const FunctionId raised = recursive_copy(program, function, count);
  const FunctionId slow = recursive_copy(program, function, 0);
  program.functions[slow].is_for_big_numbers = true;

  Function choose{.label = original.label};
  for (const LocalId parameter : program.functions[raised].parameters)
    choose.parameters.push_back(program.rename(parameter));
  const ExprVector arguments = program.uses(choose.parameters);
  const LocalId closure = program.add_local({"slow", original.label.span});
  choose.parameters.insert(choose.parameters.begin(), closure);
  const Expr* const tested =
      arguments[llvm::find(original.parameters, counter) - original.parameters.begin()];
  const Expr* const largest = program.number(support::Natural(std::to_string(largest_word)));
  choose.body =
      make(If{make(Arithmetic{Operator::lt, tested, largest}), make(Call{raised, arguments}),
              make(Apply{program.use(closure), Exprs(arguments).take_back(count)})});

  ExprVector captured = program.uses(original.parameters);
  captured.insert(captured.begin(), make(Call{slow, captured}));
  const FunctionId chooser = program.functions.add(choose);
  program.functions[function].body = make(Call{chooser, captured});
}

bool is_only_applied(const Let& let) {
  std::size_t uses = 0;
  std::size_t applications = 0;
  for_each_node(let.body, [&](const Expr* expr) {
    uses += expr->is_local(let.local) ? 1 : 0;
    applications += expr->is<Apply>() && expr->as<Apply>()->function->is_local(let.local) ? 1 : 0;
  });
  return uses == applications && uses <= most_repeated_calls;
}

/// Replaces each use of the `let` by its call. The arguments get `let`s, so they are computed once.
const Expr* repeat_call(Program& program, const Let& let) {
  const Call& call = *let.value->as<Call>();
  llvm::SmallVector<LocalId> names;
  for (const LocalId parameter : program.functions[call.callee].parameters)
    names.push_back(program.rename(parameter));
  const Expr* body = rewrite_bottom_up(program, let.body, [&](const Expr* expr) {
    return expr->is_local(let.local)
               ? program.make(Call{call.callee, program.uses(names)}, expr->span)
               : expr;
  });
  for (const auto [name, argument] : llvm::zip(names, call.arguments))
    body = program.make(Let{name, argument, body}, let.value->span);
  return body;
}

} // namespace

// A builder is a recursive function that does at most linear work before it returns a closure. This
// runs once, before any function is copied, so the calls that it repeats are never recursive.
bool repeat_builders(Context& context) {
  Program& program = context.program;
  const CallGraph graph(program);
  llvm::DenseSet<FunctionId> builders;
  bool changed = false;
  for (const FunctionId function : context.pure_functions(graph)) {
    const Expr*& body = program.functions[function].body;
    body = rewrite_bottom_up(program, body, [&](const Expr* expr) {
      const auto* const let = expr->as<Let>();
      const Call* const call = let != nullptr ? program.as_full_call(let->value) : nullptr;
      if (call == nullptr || !builders.contains(call->callee) || !is_only_applied(*let))
        return expr;
      changed = true;
      return repeat_call(program, *let);
    });
    if (graph.is_self_recursive(function) &&
        ArityFinder(context, function, Cost::linear).missing() > 0)
      builders.insert(function);
  }
  return changed;
}

bool raise_arities(Context& context) {
  Program& program = context.program;
  const CallGraph graph(program);
  const llvm::DenseSet<FunctionId> waiting = left_to_specialize(context, graph);
  llvm::DenseMap<FunctionId, FunctionId> raised;
  bool changed = false;
  for (const FunctionId function : context.pure_functions(graph)) {
    if (program.arity(function) == 0 || context.is_entry(function))
      continue;
    const LocalId counter = counter_of(program, graph, function);
    if (const std::size_t count = ArityFinder(context, function, Cost::constant).missing();
        count > 0)
      raised[function] = with_more_parameters(program, function, count);
    else if (const std::size_t more =
                 ArityFinder(context, function, Cost::constant, counter).missing();
             more > 0 && !waiting.contains(function))
      raise_behind_test(program, function, counter, more);
    else
      continue;
    context.count(Rule::raise_arity);
    changed = true;
  }
  if (!raised.empty())
    redirect_calls(program, graph, raised, [&](const Expr* call, FunctionId wider) {
      return program.make(Call{wider, call->as<Call>()->arguments}, call->span);
    });
  return changed;
}

} // namespace pcfc::optimize
