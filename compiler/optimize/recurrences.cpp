// Final value replacement: replaces a recursion by arithmetic, if its arguments are induction
// variables, which move by fixed steps until a test fires, that is, takes its exit.
// Requires: a function that prints nothing and has the shape in linear_recursion.h, with a closed
// form (closed_form.h) for the step of each argument and of the result.
//
//   add m n = ifz m then n else succ (add (pred m) n)
// becomes
//   add m n = ifz m then n else n + m
//
// The first round stays as written, so the function evaluates the same arguments, and diverges on
// the same inputs. In place of the recursive call, the new code computes for each test the number
// of rounds until it fires, and takes the least, n. It advances the arguments by n steps, evaluates
// that test's exit, and applies the result's step n times. Two or more such tests are a "race".
//
// Divergence is kept. The step must be sure to evaluate the recursive call, so where no test ever
// fires, the function had no value. Each argument's closed form is bound by a lazy `let`, and
// evaluates the variables that the repeated step would.
#include "optimize/closed_form.h"
#include "optimize/linear_recursion.h"
#include "optimize/passes.h"
#include "plain/analysis/evaluation.h"
#include "plain/traverse.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::optimize {
namespace {

using enum Operator;

constexpr std::size_t most_moving_guards = 3;

class Solver {
public:
  Solver(Context& context, FunctionId function, LinearRecursion loop)
      : context_(context), program_(context.program),
        span_(program_.functions[function].label.span),
        parameters_(program_.functions[function].parameters), loop_(std::move(loop)),
        algebra_(context, span_), forms_(context, span_) {
    forms_.add_variable(loop_.result);
    for (const auto [parameter, argument] : llvm::zip(parameters_, loop_.arguments))
      if (argument->is_local(parameter))
        invariants_.push_back(parameter);
      else
        forms_.add_variable(parameter);
    for (LinearRecursion::Guard& guard : loop_.guards)
      guard.test = name_costly_invariants(guard.test);
    for (const Expr*& argument : loop_.arguments)
      argument = name_costly_invariants(argument);
    loop_.step = name_costly_invariants(loop_.step);
  }

  /// The new body, or null.
  const Expr* solve() {
    llvm::SmallVector<Countdown, 2> countdowns;
    for (const LinearRecursion::Guard& guard : loop_.guards) {
      // An invariant test that did not fire in the first round never will.
      if (forms_.is_invariant(guard.test))
        continue;
      const std::optional<Countdown> countdown = count_rounds(guard);
      if (!countdown)
        return nullptr;
      countdowns.push_back(*countdown);
      countdowns.back().exit = guard.exit;
    }
    if (countdowns.empty() || countdowns.size() > most_moving_guards)
      return nullptr;
    // A race evaluates the speed of every test, but the loop evaluates a speed only if it reaches
    // that test again. So each speed must be a literal, which cannot diverge.
    const bool is_race = countdowns.size() > 1;
    if (is_race && has_variable_speed_)
      return nullptr;

    const Expr* const rest = first_to_fire(countdowns);
    if (rest == nullptr)
      return nullptr;
    context_.count(is_race ? Rule::solve_race : Rule::solve_recurrence);
    return substitute(program_, under(names_, loop_.around(program_, rest)));
  }

private:
  /// Gives a `let` to each invariant that makes a call, since a closed form may use it many times.
  const Expr* name_costly_invariants(const Expr* expr) {
    if (cost_to_repeat(program_, expr) != Cost::unbounded)
      return expr;
    if (!mentions_only(expr, invariants_))
      return map_children(program_, expr,
                          [&](const Expr* it) { return name_costly_invariants(it); });
    const auto* name = llvm::find_if(names_, [&](const Let& let) { return same(let.value, expr); });
    if (name == names_.end())
      name =
          &names_.emplace_back(Let{program_.add_local({"invariant", expr->span}), expr, nullptr});
    return program_.use(name->local);
  }

  const Expr* under(llvm::ArrayRef<Let> lets, const Expr* body) {
    for (const Let& let : llvm::reverse(lets))
      body = program_.make(Let{let.local, let.value, body}, span_);
    return body;
  }

  /// The number of rounds until a test fires, given that it did not fire in the first round.
  struct Countdown {
    const Expr* rounds;
    /// The test never fires if any of these expressions is 0.
    ExprVector needs;
    const Expr* exit = nullptr;
  };

  std::optional<Countdown> count_rounds(const LinearRecursion::Guard& guard) {
    if (const Arithmetic* const equal = guard.test->as(eq))
      return guard.exits_on_zero ? until_equal(equal->left, equal->right) : std::nullopt;
    if (const Expr* const step = step_of(guard.test); step != nullptr && as_shift(step))
      return guard.exits_on_zero ? until_equal(guard.test, algebra_.number(0)) : std::nullopt;
    // Read the test as `low < high` if it is a `<`, and otherwise as `low <= high`: `a - b` is zero
    // when a <= b, and any other number n is zero when n <= 0.
    const bool is_less = guard.test->as(lt) != nullptr;
    const Arithmetic* const sides = guard.test->as(is_less ? lt : sub);
    const Expr* const low = sides != nullptr ? sides->left : guard.test;
    const Expr* const high = sides != nullptr ? sides->right : algebra_.number(0);
    return guard.exits_on_zero ? until_below(low, high, is_less) : until_below(high, low, !is_less);
  }

  /// Until low < high if `is_strict`, and else until low <= high.
  std::optional<Countdown> until_below(const Expr* low, const Expr* high, bool is_strict) {
    const bool falls = forms_.is_invariant(high);
    const Expr* const speed = falls ? falling_speed(low) : rising_speed(high);
    if (speed == nullptr || !(falls || forms_.is_invariant(low)))
      return std::nullopt;
    has_variable_speed_ |= !speed->is<Number>();
    Countdown countdown{};
    require_positive(countdown, speed);
    // No natural falls below 0, so `low < high` never fires if `high` is 0.
    if (falls && is_strict && !same(high, speed))
      require_positive(countdown, high);

    // The rounds are the gap over the speed, rounded up. Two common cases have simpler forms.
    const Expr* const gap = algebra_.make(sub, low, high);
    if (!is_strict && speed->is_number(1))
      countdown.rounds = gap;
    else if (is_strict && same(high, speed))
      countdown.rounds = algebra_.make(div, low, speed);
    else
      countdown.rounds = algebra_.make(
          add, algebra_.make(div, algebra_.make(sub, gap, is_strict ? 0 : 1), speed), 1);
    return countdown;
  }

  std::optional<Countdown> until_equal(const Expr* moving, const Expr* target) {
    if (forms_.is_invariant(moving))
      std::swap(moving, target);
    if (const Expr* const step = step_of(moving); step != nullptr && as_shift(step))
      return until_equal_integers(moving, *as_shift(step), target);
    const auto is_one = [](const Expr* speed) { return speed != nullptr && speed->is_number(1); };
    const bool rises = is_one(rising_speed(moving));
    if (!forms_.is_invariant(target) || !(rises || is_one(falling_speed(moving))))
      return std::nullopt;
    const Expr* const gap =
        rises ? algebra_.make(sub, target, moving) : algebra_.make(sub, moving, target);
    return Countdown{gap, {gap}};
  }

  std::optional<Countdown> until_equal_integers(const Expr* moving, const Shift& step,
                                                const Expr* target) {
    if (!same(step.base, moving) || abs(step.amount) != 1 || !forms_.is_invariant(target))
      return std::nullopt;
    const Expr* const gap =
        step.amount > 0 ? algebra_.make(isub, target, moving) : algebra_.make(isub, moving, target);
    // A target that lies behind is never met: then `gap < 0` is true, which is 0.
    return Countdown{algebra_.to_natural(gap), {algebra_.make(ilt, gap, 0)}};
  }

  static void require_positive(Countdown& countdown, const Expr* number) {
    if (!number->is<Number>() || number->is_number(0))
      countdown.needs.push_back(number);
  }

  /// If `expr` is a parameter, the argument that the recursive call passes for it. Otherwise null.
  const Expr* step_of(const Expr* expr) {
    for (const auto [parameter, argument] : llvm::zip(parameters_, loop_.arguments))
      if (expr->is_local(parameter))
        return argument;
    return nullptr;
  }

  const Expr* falling_speed(const Expr* expr) {
    const Expr* const step = step_of(expr);
    return step != nullptr ? forms_.fall(step, expr->as<Local>()->id) : nullptr;
  }

  const Expr* rising_speed(const Expr* expr) {
    if (const Arithmetic* const sum = expr->as(add);
        sum != nullptr && forms_.is_invariant(sum->right))
      return rising_speed(sum->left);
    const Expr* const step = step_of(expr);
    return step != nullptr ? forms_.rise(step, expr->as<Local>()->id) : nullptr;
  }

  /// The function's value, by the test that fires soonest. In a tie, the first in the code wins.
  const Expr* first_to_fire(llvm::ArrayRef<Countdown> countdowns) {
    if (countdowns.empty())
      return program_.make(Diverge{}, span_);
    const Countdown& first = countdowns.front();
    const Expr* result = leave_after(first);
    const Expr* const later = first_to_fire(countdowns.drop_front());
    if (result == nullptr || later == nullptr)
      return nullptr;
    for (const Countdown& rival : countdowns.drop_front())
      result = if_fires(
          rival, algebra_.branch(algebra_.make(lt, rival.rounds, first.rounds), later, result),
          result);
    return if_fires(first, result, later);
  }

  const Expr* if_fires(const Countdown& countdown, const Expr* fires, const Expr* never) {
    for (const Expr* const need : countdown.needs)
      fires = algebra_.branch(need, never, fires);
    return fires;
  }

  /// The function's value, if the test of `countdown` is the one that ends the loop.
  const Expr* leave_after(const Countdown& countdown) {
    Substitution advanced;
    llvm::SmallVector<Let> lets;
    for (const auto [parameter, argument] : llvm::zip(parameters_, loop_.arguments)) {
      const Expr* const value =
          forms_.repeat(argument, parameter, program_.use(parameter), countdown.rounds);
      if (value == nullptr)
        return nullptr;
      lets.push_back({program_.rename(parameter), value, nullptr});
      advanced[parameter] = program_.use(lets.back().local);
    }
    const Expr* exit = countdown.exit;
    for (const Expr* const subject : loop_.seqs) {
      // If the step evaluates the old value, the last round's seq does the work of all the earlier.
      if (!subject->is<Local>() || !is_strict_in(subject->as<Local>()->id, step_of(subject)))
        return nullptr;
      exit = algebra_.seq(subject, exit);
    }
    lets.push_back({program_.rename(loop_.result), substitute(program_, exit, advanced), nullptr});

    const Expr* result =
        forms_.repeat(loop_.step, loop_.result, program_.use(lets.back().local), countdown.rounds);
    // A step that can ignore the call has a value even where the recursion would not end.
    if (result == nullptr || !is_strict_in(loop_.result, loop_.step))
      return nullptr;
    return under(lets, result);
  }

  static bool is_strict_in(LocalId variable, const Expr* step) {
    return step != nullptr && surely_evaluates(nullptr, step, [&](const Expr* part) {
             return part->is_local(variable);
           });
  }

  Context& context_;
  Program& program_;
  support::Span span_;
  llvm::SmallVector<LocalId, 4> parameters_;
  llvm::SmallVector<LocalId> invariants_;
  llvm::SmallVector<Let> names_;
  LinearRecursion loop_;
  Algebra algebra_;
  ClosedForms forms_;
  bool has_variable_speed_ = false;
};

} // namespace

bool solve_recurrences(Context& context) {
  Program& program = context.program;
  const CallGraph graph(program);
  bool changed = false;
  for (const FunctionId function : context.pure_functions(graph)) {
    std::optional<LinearRecursion> loop =
        graph.is_self_recursive(function) ? as_linear_recursion(context, function) : std::nullopt;
    const Expr* const body = loop ? Solver(context, function, std::move(*loop)).solve() : nullptr;
    if (body == nullptr)
      continue;
    const Label label = program.functions[function].label;
    context.remark(label.span, fmt::format("solved the recurrence of `{}`: it takes no loop",
                                           label.name.str()));
    program.functions[function].body = body;
    changed = true;
  }
  return changed;
}

} // namespace pcfc::optimize
