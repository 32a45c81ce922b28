#include "plain/analysis/built_pairs.h"

#include "plain/analysis/evaluation.h"
#include "plain/analysis/spread.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::plain {
namespace {

class UnbuiltPairs {
public:
  UnbuiltPairs(const Analysis& analysis, const BuiltPairs& slots)
      : program_(analysis.program), flow_(analysis.flow), strictness_(analysis.strictness),
        slots_(slots) {
    // Assumes that each pair is built, and records which holder then depends on the assumption.
    const auto assume_built = [&](LocalId local) {
      unbuilt_.add_edge(local, holder_);
      return flow_.sort_of(local) == Sort::pair;
    };
    for (const FunctionId function : analysis.graph.order()) {
      Place place(analysis, function, assume_built);
      survey(place, program_.functions[function].body);
    }
    for (auto [function, supplied, type] : flow_.closures()) {
      for (const LocalId parameter :
           llvm::drop_begin(program_.functions[function].parameters, supplied)) {
        unbuilt_.add_edge(slots_.slot(type, 0), parameter);
        type = flow_[type].right;
      }
    }
  }

  llvm::DenseSet<LocalId> find() && { return std::move(unbuilt_).close(); }

private:
  void survey(Place& place, const Expr* expr) {
    if (const auto* const call = expr->as<Call>()) {
      for (const auto [argument, parameter] :
           llvm::zip(call->arguments, program_.functions[call->callee].parameters))
        assign(place, parameter, argument);
    } else if (const auto* const apply = expr->as<Apply>()) {
      for (const auto [index, argument] : llvm::enumerate(apply->arguments))
        assign(place, slots_.slot(flow_.after(flow_.of(apply->function), index), 0), argument);
    } else if (const auto* const knot = expr->as<Knot>()) {
      unbuilt_.add(slots_.slot(flow_.of(knot->functional), 0));
    } else if (const auto* const let = expr->as<Let>()) {
      assign(place, let->local, let->value);
    } else if (expr->is<Pair>()) {
      for (const auto [position, component] : llvm::enumerate(children(expr)))
        assign(place, slots_.slot(flow_.of(expr), position), component);
    } else if (const auto* const split = expr->as<Split>()) {
      for (const auto [position, local] : llvm::enumerate(binders(expr)))
        unbuilt_.add_edge(slots_.slot(flow_.of(split->subject), position), local);
    }
    place.for_each_child(expr, [&](const Expr* child) { survey(place, child); });
  }

  /// Records that `holder` is built only if `value` may be speculated at `place`.
  void assign(const Place& place, LocalId holder, const Expr* value) {
    holder_ = holder;
    if (flow_[flow_.of(value)].sort == Sort::pair &&
        (!place.may_speculate(value) || would_gain_thunk(take_prefix(value).rest)))
      unbuilt_.add(holder);
  }

  /// An early split makes a strict component lazy. That is safe, but not worth a new thunk.
  [[nodiscard]] bool would_gain_thunk(const Expr* pair) const {
    return llvm::any_of(llvm::enumerate(children(pair)), [&](const auto& component) {
      return strictness_.is_strict(flow_.of(pair), component.index()) &&
             !needs_no_thunk(program_, flow_, take_prefix(component.value()).rest);
    });
  }

  const Program& program_;
  const Flow& flow_;
  const Strictness& strictness_;
  const BuiltPairs& slots_;
  /// The local or slot whose value is being judged.
  LocalId holder_;
  Spread unbuilt_;
};

} // namespace

BuiltPairs::BuiltPairs(const Analysis& analysis)
    : flow_(analysis.flow), first_slot_(analysis.program.locals.size()),
      unbuilt_(UnbuiltPairs(analysis, *this).find()) {}

} // namespace pcfc::plain
