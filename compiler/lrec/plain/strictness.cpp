#include "lrec/plain/strictness.h"

#include <llvm/ADT/STLExtras.h>

#include <set>
#include <vector>

namespace pcfc::lrec::plain {
namespace {

using Slot = std::pair<ClassId, unsigned>;

/// The locals that an evaluation is sure to evaluate. One that diverges may claim them all.
struct Demand {
  llvm::SmallDenseSet<LocalId, 4> locals;
  bool diverges = false;

  [[nodiscard]] bool has(LocalId local) const { return diverges || locals.contains(local); }

  void add_common(const Demand& first, const Demand& second) {
    diverges |= first.diverges && second.diverges;
    for (const LocalId local : first.diverges ? second.locals : first.locals)
      if (second.has(local))
        locals.insert(local);
  }
};

} // namespace

/// Starts with every claim, and withdraws those that fail until none does.
class Strictness::Solver {
public:
  Solver(Strictness& result, const Program& program, const CallGraph& graph, const Flow& flow)
      : result_(result), program_(program), order_(graph.order()), flow_(flow) {}

  void solve() {
    for (const ClosureSite& site : flow_.closures())
      join_class(site);
    for (unsigned rank = 0; rank < order_.size(); ++rank)
      stale_.insert(stale_.end(), rank);
    // Sweeping in order spares a caller of many functions a visit after each of them.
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
  using Readers = llvm::SmallVector<unsigned, 2>;

  void join_class(ClosureSite site) {
    llvm::ArrayRef<LocalId> missing(program_.functions[site.function].parameters);
    missing = missing.drop_front(site.supplied);
    // A call that leaves arguments missing only makes another closure.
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

  void withdraw(Slot slot) {
    if (result_.lazy_slots_.insert(slot).second)
      for (const unsigned reader : slot_readers_.lookup(slot))
        stale_.insert(reader);
  }

  void conclude(LocalId local, const Demand& demand) {
    if (demand.has(local) || !result_.lazy_locals_.insert(local).second)
      return;
    for (const unsigned reader : parameter_readers_.lookup(local))
      stale_.insert(reader);
    for (const Slot& slot : slots_of_.lookup(local))
      withdraw(slot);
  }

  bool rely_on(bool claim, Readers& readers) const {
    if (claim && (readers.empty() || readers.back() != current_))
      readers.push_back(current_);
    return claim;
  }
  bool rely_on(LocalId parameter) {
    return rely_on(result_.is_strict(parameter), parameter_readers_[parameter]);
  }
  bool rely_on(ClassId type, unsigned position) {
    return rely_on(result_.is_strict(type, position), slot_readers_[{type, position}]);
  }

  Demand demand_of(const Expr* expr) {
    Demand demand;
    evaluate(expr, demand);
    return demand;
  }

  /// A lazy expression adds nothing, but has `let`s and splits of its own.
  void evaluate_if(bool is_strict, const Expr* expr, Demand& demand) {
    if (is_strict)
      evaluate(expr, demand);
    else if (!expr->is_atom())
      demand_of(expr);
  }

  void evaluate(const Expr* expr, Demand& demand) {
    std::visit([&](const auto& node) { evaluate(node, expr, demand); }, expr->node);
  }

  static void evaluate(Local local, const Expr* /*expr*/, Demand& demand) {
    demand.locals.insert(local.id);
  }
  static void evaluate(Number /*number*/, const Expr* /*expr*/, Demand& /*demand*/) {}
  static void evaluate(Diverge /*diverge*/, const Expr* /*expr*/, Demand& demand) {
    demand.diverges = true;
  }

  void evaluate(const Call& call, const Expr* expr, Demand& demand) {
    const bool is_closure = program_.is_closure(expr);
    for (const auto [argument, parameter] :
         llvm::zip(call.arguments, program_.functions[call.callee].parameters))
      evaluate_if(!is_closure && rely_on(parameter), argument, demand);
  }

  void evaluate(const Apply& apply, const Expr* /*expr*/, Demand& demand) {
    evaluate(apply.function, demand);
    ClassId type = flow_.of(apply.function);
    for (Exprs rest = apply.arguments; !rest.empty();) {
      const unsigned arity = flow_[type].arity;
      for (unsigned position = 0; position < arity; ++position)
        evaluate_if(rely_on(type, position), rest[position], demand);
      rest = rest.drop_front(arity);
      type = flow_.after(type, arity);
    }
  }

  void evaluate(const Let& let, const Expr* /*expr*/, Demand& demand) {
    evaluate(let.body, demand);
    conclude(let.local, demand);
    evaluate_if(demand.has(let.local), let.value, demand);
  }

  void evaluate(const Pair& pair, const Expr* expr, Demand& demand) {
    evaluate_if(rely_on(flow_.of(expr), 0), pair.first, demand);
    evaluate_if(rely_on(flow_.of(expr), 1), pair.second, demand);
  }

  void evaluate(const Split& split, const Expr* /*expr*/, Demand& demand) {
    evaluate(split.body, demand);
    for (const auto& [position, local] : {std::pair(0U, split.first), {1U, split.second}}) {
      conclude(local, demand);
      if (!demand.has(local))
        withdraw({flow_.of(split.subject), position});
    }
    evaluate(split.subject, demand);
  }

  void evaluate(const Seq& seq, const Expr* /*expr*/, Demand& demand) {
    evaluate(seq.body, demand);
    evaluate(seq.subject, demand);
  }

  void evaluate(const If& branch, const Expr* /*expr*/, Demand& demand) {
    demand.add_common(demand_of(branch.zero), demand_of(branch.positive));
    evaluate(branch.test, demand);
  }

  void evaluate(const Arithmetic& node, const Expr* /*expr*/, Demand& demand) {
    evaluate(node.left, demand);
    evaluate(node.right, demand);
  }

  void evaluate(const LazyNumber& node, const Expr* /*expr*/, Demand& demand) {
    evaluate_if(node.op != LazyOperator::successor, node.operand, demand);
  }

  Strictness& result_;
  const Program& program_;
  const std::vector<FunctionId>& order_;
  const Flow& flow_;
  /// Functions go by their rank in `order_`.
  std::set<unsigned> stale_;
  unsigned current_ = 0;
  llvm::DenseMap<LocalId, Readers> parameter_readers_;
  llvm::DenseMap<Slot, Readers> slot_readers_;
  /// The arguments of classes that a parameter receives.
  llvm::DenseMap<LocalId, llvm::SmallVector<Slot, 1>> slots_of_;
};

Strictness::Strictness(const Program& program, const CallGraph& graph, const Flow& flow)
    : is_analysed_(true), locals_(program.locals.size()) {
  Solver(*this, program, graph, flow).solve();
}

} // namespace pcfc::lrec::plain
