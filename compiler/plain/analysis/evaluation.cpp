#include "plain/analysis/evaluation.h"

#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace pcfc::plain {
namespace {

/// Roughly the number of instructions that it takes to make, run and free a thunk.
constexpr std::size_t largest_formula = 40;
constexpr std::size_t largest_quick_choice = 16;
/// A search for an evaluation gives up after so many nodes, with the safe answer.
constexpr unsigned most_searched = 400;

/// The children that a test, a seq, a split or arithmetic evaluates before it goes on.
ExprVector subjects(const Expr* expr) {
  if (expr->is<If>() || expr->is<Seq>() || expr->is<Split>())
    return {children(expr).front()};
  return expr->is<Arithmetic>() ? children(expr) : ExprVector();
}

} // namespace

bool is_value(const Program& program, const Expr* expr) {
  const auto* const lazy = expr->as<LazyNumber>();
  return expr->is<Number>() || program.is_construction(expr) ||
         (lazy != nullptr && lazy->op == LazyOperator::successor);
}

Place::Place(const Analysis& analysis, FunctionId function, LocalTest always_cheap)
    : program_(analysis.program), analysis_(&analysis), always_cheap_(always_cheap) {
  const Function& entered = program_.functions[function];
  for (const auto [position, parameter] : llvm::enumerate(entered.parameters))
    if (analysis.strictness.is_strict(entered, position))
      locals_.set(parameter, State::needed);
}

void Place::note_evaluated(const Expr* expr) {
  for_each_operand_local(expr, [&](LocalId local) { locals_.set(local, State::evaluated); });
}

void Place::enter_tails(const Expr* expr) {
  // Arithmetic has no tails, and a walk of its operands at each level would take quadratic time.
  if (expr->is<Arithmetic>())
    return;
  for (const Expr* const subject : subjects(expr))
    note_evaluated(subject);
  for (const auto [position, local] : llvm::enumerate(binders(expr)))
    if (analysis_ != nullptr && analysis_->strictness.is_strict(expr, position))
      locals_.set(local, State::needed);
}

void Place::for_each_child(const Expr* expr, Visitor visitor) {
  const ExprVector parts = children(expr);
  const std::size_t first_tail = parts.size() - tails(expr).size();
  const std::size_t start = mark();
  for (const auto [index, part] : llvm::enumerate(parts)) {
    if (index == first_tail)
      enter_tails(expr);
    visitor(part);
  }
  rewind(start);
}

const Expr* Place::map_children(Program& program, const Expr* expr, Rewriter rewriter) {
  ExprVector parts;
  for_each_child(expr, [&](const Expr* child) { parts.push_back(rewriter(child)); });
  return with_children(program, expr, parts);
}

bool Place::is_evaluated(const Expr* expr) const {
  const State* const state = expr->is<Local>() ? locals_.find(expr->as<Local>()->id) : nullptr;
  return state != nullptr ? *state == State::evaluated : is_value(program_, expr);
}

bool Place::may_speculate(const Expr* expr) const {
  return is_smaller_than(largest_speculated, expr) && cost_to_evaluate(expr) == Cost::constant;
}

// Speculation enters the binder's scope where the program might not. Inside the scope, other
// answers have taken a strict pair for needed. So that pair must be cheap without being needed.
bool Place::may_speculate_binder(const Expr* binder) const {
  if (const auto* const split = binder->as<Split>(); split && !may_speculate(split->subject))
    return false;
  return llvm::all_of(llvm::enumerate(binders(binder)), [&](const auto& local) {
    return analysis_ == nullptr || !analysis_->strictness.is_strict(binder, local.index()) ||
           analysis_->flow.sort_of(local.value()) != Sort::pair || is_always_cheap(local.value());
  });
}

Cost Place::cost_to_evaluate(const Expr* expr) const {
  const auto constant_if = [](bool holds) { return holds ? Cost::constant : Cost::unbounded; };
  if (const auto* const local = expr->as<Local>())
    return constant_if(is_needed(local->id) || is_always_cheap(local->id));
  if (program_.is_constant(expr))
    return constant_if(is_value(program_, program_.functions[expr->as<Call>()->callee].body));
  if (const auto* const node = expr->as<Arithmetic>())
    return std::max({cost_of(*node), cost_to_evaluate(node->left), cost_to_evaluate(node->right)});
  if (!binders(expr).empty() && may_speculate_binder(expr))
    return cost_to_evaluate(tails(expr).front());
  return constant_if(is_value(program_, expr));
}

ExprVector strict_children(const Analysis& analysis, const Expr* expr) {
  return analysis.strictness.strict_operands(analysis.program, analysis.flow, expr);
}

bool surely_evaluates(const Analysis* analysis, const Expr* from, ExprTest is_wanted) {
  unsigned steps = 0;
  const auto search = [&](const auto& self, const Expr* part) -> bool {
    if (++steps > most_searched)
      return false;
    const auto finds = [&](const Expr* child) { return self(self, child); };
    const ExprVector ends = tails(part);
    return part->is<Diverge>() || is_wanted(part) ||
           llvm::any_of(analysis != nullptr ? strict_children(*analysis, part) : subjects(part),
                        finds) ||
           (!ends.empty() && llvm::all_of(ends, finds));
  };
  return search(search, from);
}

Cost cost_to_repeat(const Program& program, const Expr* expr, LocalId small) {
  using support::OneOf;
  Cost most = Cost::constant;
  for_each_node(expr, [&](const Expr* part) {
    const Cost own = support::match(
        part->node,
        [&](const Call&) {
          return part->is_atom() || program.is_closure(part) ? Cost::constant : Cost::unbounded;
        },
        [&](const Arithmetic& node) { return cost_of(node, small); },
        [](OneOf<Apply, LazyNumber, Put, Knot> auto) { return Cost::unbounded; },
        [](OneOf<Local, Number, Let, Pair, Split, Seq, If, Diverge> auto) {
          return Cost::constant;
        });
    most = std::max(most, own);
  });
  return most;
}

bool is_formula(const Flow& flow, const Expr* expr) {
  const auto fits = [&](const auto& self, const Expr* part) -> bool {
    if (const auto* const local = part->as<Local>())
      return flow.sort_of(local->id) == Sort::number;
    const auto* const node = part->as<Arithmetic>();
    if (!(node != nullptr ? !is_power(node->op) : part->is<If>() || part->is<Let>()))
      return is_wide_literal(part);
    return llvm::all_of(children(part), [&](const Expr* child) { return self(self, child); });
  };
  return is_smaller_than(largest_formula + 1, expr) && fits(fits, expr);
}

bool is_quick_choice(const Program& program, const Expr* expr) {
  const auto* const branch = expr->as<If>();
  if (branch == nullptr || !branch->zero->is<Arithmetic>() || !branch->positive->is<Arithmetic>() ||
      !is_smaller_than(largest_quick_choice, expr))
    return false;
  bool is_quick = cost_to_repeat(program, expr) <= Cost::linear;
  for_each_node(expr, [&](const Expr* part) {
    const auto* const node = part->as<Arithmetic>();
    is_quick &= node != nullptr ? !is_division(node->op) || is_small_power_of_two(node->right)
                                : part == expr || part->is<Local>() || part->is<Number>();
  });
  return is_quick;
}

bool needs_no_thunk(const Program& program, const Flow& flow, const Expr* expr) {
  return expr->is_atom() || is_value(program, expr) || is_formula(flow, expr);
}

} // namespace pcfc::plain
