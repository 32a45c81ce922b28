#include "plain/analysis/strictness.h"

#include "plain/analysis/effects.h"
#include "plain/analysis/operands.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

#include <set>
#include <vector>

namespace pcfc::plain {
namespace {

/// An argument of a class of functions, or a component of a class of pairs.
using Slot = std::pair<ClassId, unsigned>;

/// The locals that an evaluation is sure to evaluate. Divergence counts as evaluating every local.
struct Demand {
  llvm::SmallDenseSet<LocalId, 4> locals;
  bool diverges = false;

  [[nodiscard]] bool has(LocalId local) const { return diverges || locals.contains(local); }

  /// Adds what both branches of a test evaluate.
  void add_common(const Demand& first, const Demand& second) {
    diverges |= first.diverges && second.diverges;
    for (const LocalId local : first.diverges ? second.locals : first.locals)
      if (second.has(local))
        locals.insert(local);
  }
};

} // namespace

/// A worklist algorithm. It assumes that everything is strict, and withdraws each claim that a
/// function's body contradicts, until no claim changes.
class Strictness::Solver {
public:
  Solver(Strictness& result, const Program& program, const CallGraph& graph, const Flow& flow,
         const Effects& effects)
      : result_(result), program_(program), order_(graph.order()), flow_(flow), effects_(effects) {}

  void solve() {
    for (const ClosureSite& site : flow_.closures())
      join_class(site);
    for (const Result& result : program_.results)
      withdraw_outside_functions(flow_.result_of(result.entry), false);
    for (unsigned rank = 0; rank < order_.size(); ++rank)
      stale_.insert(stale_.end(), rank);
    // Sweep the worklist cyclically, callees first. Always taking the lowest rank could analyse a
    // caller of many functions again after each of those functions.
    for (auto next = stale_.begin(); !stale_.empty(); next = stale_.upper_bound(current_)) {
      current_ = *(next == stale_.end() ? stale_.begin() : next);
      stale_.erase(current_);
      const Function& function = program_.functions[order_[current_]];
      const Demand demand = demand_of(function.body);
      for (const LocalId parameter : function.parameters)
        conclude(parameter, demand);
    }
  }

private:
  /// The functions whose analysis relied on a claim. Withdrawing the claim makes them stale.
  using Readers = llvm::SmallVector<unsigned, 2>;

  /// Makes each argument slot of the closure's class depend on the parameter that receives it.
  void join_class(ClosureSite site) {
    llvm::ArrayRef<LocalId> missing(program_.functions[site.function].parameters);
    missing = missing.drop_front(site.supplied);
    // A call that leaves arguments missing only makes another closure, so its slots are lazy.
    while (flow_[site.type].arity < missing.size()) {
      const unsigned arity = flow_[site.type].arity;
      for (unsigned position = 0; position < arity; ++position)
        withdraw({site.type, position});
      missing = missing.drop_front(arity);
      site.type = flow_.after(site.type, arity);
    }
    for (const auto [position, parameter] : llvm::enumerate(missing))
      slots_of_[parameter].emplace_back(site.type, position);
  }

  /// A caller of the emitted L_rec may give a result any function, and so one that is lazy. Each
  /// step to the left of an arrow changes who supplies the value.
  void withdraw_outside_functions(ClassId type, bool is_from_outside) {
    const Class& it = flow_[type];
    if (it.sort == Sort::number || !seen_in_results_.insert({type, is_from_outside}).second)
      return;
    const bool is_function = it.sort == Sort::function;
    // A class that is never called has no arity.
    if (is_function && is_from_outside && it.arity != Class().arity)
      for (unsigned position = 0; position < it.arity; ++position)
        withdraw({type, position});
    withdraw_outside_functions(it.left, is_from_outside != is_function);
    withdraw_outside_functions(it.right, is_from_outside);
  }

  /// An application can be several calls. If one prints, it may do so before the later calls start.
  void withdraw_later_calls(const Apply& apply) {
    ClassId type = flow_.of(apply.function);
    for (std::size_t left = apply.arguments.size(); (left -= flow_[type].arity) > 0;) {
      type = flow_.after(type, flow_[type].arity);
      for (unsigned position = 0; position < flow_[type].arity; ++position)
        withdraw({type, position});
    }
  }

  void withdraw(Slot slot) {
    if (result_.lazy_slots_.insert(slot).second)
      for (const unsigned reader : slot_readers_.lookup(slot))
        stale_.insert(reader);
  }

  /// Withdraws the claim that `local` is strict, unless `demand`, that of its scope, includes it.
  void conclude(LocalId local, const Demand& demand) {
    if (demand.has(local) || !result_.lazy_locals_.insert(local).second)
      return;
    for (const unsigned reader : parameter_readers_.lookup(local))
      stale_.insert(reader);
    for (const Slot& slot : slots_of_.lookup(local))
      withdraw(slot);
  }

  /// Each overload returns whether a claim still holds, and if so records that the current function
  /// relies on the claim.
  bool rely_on(bool claim, Readers& readers) const {
    if (claim && (readers.empty() || readers.back() != current_))
      readers.push_back(current_);
    return claim;
  }
  bool rely_on(LocalId parameter) {
    return rely_on(result_.is_strict_in_scope(parameter), parameter_readers_[parameter]);
  }
  bool rely_on(ClassId type, unsigned position) {
    return rely_on(result_.is_strict(type, position), slot_readers_[{type, position}]);
  }

  Demand demand_of(const Expr* expr) {
    Demand demand;
    evaluate(expr, demand);
    return demand;
  }

  /// Adds the locals that `expr` evaluates to `demand`. The analysis runs backward: it visits the
  /// body of a `let` first, since the body decides whether the bound value is evaluated.
  void evaluate(const Expr* expr, Demand& demand) {
    if (const auto* const local = expr->as<Local>())
      demand.locals.insert(local->id);
    demand.diverges |= expr->is<Diverge>();

    if (const ExprVector ends = tails(expr); ends.size() == 1)
      evaluate(ends[0], demand);
    else if (ends.size() == 2)
      demand.add_common(demand_of(ends[0]), demand_of(ends[1]));

    for (const auto [position, local] : llvm::enumerate(binders(expr))) {
      conclude(local, demand);
      if (const auto* const split = expr->as<Split>(); split != nullptr && !demand.has(local))
        withdraw({flow_.of(split->subject), position});
    }

    if (expr->is<Apply>() && effects_.prints(expr))
      withdraw_later_calls(*expr->as<Apply>());

    // The claim about a `let` was settled just above, from its body, so it needs no list of
    // readers. Any other local that `operands` asks about is a parameter of a callee.
    const auto of_local = [&](LocalId id) {
      return expr->is<Let>() ? demand.has(id) : rely_on(id);
    };
    const auto of_slot = [&](ClassId type, unsigned position) { return rely_on(type, position); };
    for (const Operand operand : operands(program_, flow_, expr, {of_local, of_slot})) {
      if (effects_.prints(operand.expr))
        demand = {};
      if (operand.is_strict)
        evaluate(operand.expr, demand);
      else if (!operand.expr->is_atom())
        demand_of(operand.expr); // Only to settle the `let`s and splits inside the lazy operand.
    }
  }

  Strictness& result_;
  const Program& program_;
  const std::vector<FunctionId>& order_;
  const Flow& flow_;
  const Effects& effects_;
  /// The worklist: the functions to analyse again, each given by its rank (index) in `order_`.
  std::set<unsigned> stale_;
  unsigned current_ = 0;
  llvm::DenseMap<LocalId, Readers> parameter_readers_;
  llvm::DenseMap<Slot, Readers> slot_readers_;
  /// For each parameter, the slots through which it receives arguments from calls of closures.
  llvm::DenseMap<LocalId, llvm::SmallVector<Slot, 1>> slots_of_;
  std::set<std::pair<ClassId, bool>> seen_in_results_;
};

Strictness::Strictness(const Program& program, const CallGraph& graph, const Flow& flow)
    : analysed_locals_(program.locals.size()) {
  const Effects effects(program);
  is_analysed_ = effects.is_sequenced();
  if (is_analysed_)
    Solver(*this, program, graph, flow, effects).solve();
}

bool Strictness::is_strict(const Expr* binder, std::size_t position) const {
  return is_strict_in_scope(binders(binder)[position]);
}

ExprVector Strictness::strict_operands(const Program& program, const Flow& flow,
                                       const Expr* expr) const {
  const auto of_local = [&](LocalId local) { return is_strict_in_scope(local); };
  const auto of_slot = [&](ClassId type, unsigned position) { return is_strict(type, position); };
  ExprVector found;
  for (const Operand operand : operands(program, flow, expr, {of_local, of_slot}))
    if (operand.is_strict)
      found.push_back(operand.expr);
  return found;
}

} // namespace pcfc::plain
