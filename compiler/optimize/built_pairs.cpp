#include "optimize/built_pairs.h"

#include "optimize/spread.h"
#include "plain/analysis/cost.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

class UnbuiltPairs {
public:
  UnbuiltPairs(const Program& program, const Analysis& analysis)
      : program_(program), analysis_(analysis) {
    for (const FunctionId function : analysis.graph.order())
      for_each_node(program.functions[function].body, [&](const Expr* expr) { survey(expr); });
    // The callers of a closure are not known.
    for (const ClosureSite& site : analysis.flow.closures())
      for (const LocalId parameter :
           llvm::drop_begin(program.functions[site.function].parameters, site.supplied))
        if (!is_strict(parameter))
          unbuilt_.add(parameter);
  }

  llvm::DenseSet<LocalId> find() && { return std::move(unbuilt_).close(); }

private:
  /// An extra local, which stands for one component of all the pairs of a class.
  [[nodiscard]] LocalId slot(ClassId type, std::size_t position) const {
    return {static_cast<std::uint32_t>(program_.locals.size() + (2 * type.index) + position)};
  }

  /// A strict local is evaluated in any case, so it counts as built.
  [[nodiscard]] bool is_strict(LocalId local) const {
    return analysis_.strictness.is_strict(local);
  }

  void survey(const Expr* expr) {
    if (const auto* const call = expr->as<Call>()) {
      for (const auto [argument, parameter] :
           llvm::zip(call->arguments, program_.functions[call->callee].parameters))
        if (!is_strict(parameter))
          assign(parameter, argument);
    } else if (const auto* const let = expr->as<Let>(); let != nullptr && !is_strict(let->local)) {
      assign(let->local, let->value);
    } else if (expr->is<Pair>()) {
      for (const auto [position, component] : llvm::enumerate(children(expr)))
        assign(slot(analysis_.flow.of(expr), position), component);
    } else if (const auto* const split = expr->as<Split>()) {
      for (const auto [position, local] : llvm::enumerate(binders(expr)))
        if (!is_strict(local))
          unbuilt_.add_edge(slot(analysis_.flow.of(split->subject), position), local);
    }
  }

  /// Records that `place` is built only if `value` is a pair, behind splits of built pairs.
  void assign(LocalId place, const Expr* value) {
    if (analysis_.flow[analysis_.flow.of(value)].sort != Sort::pair)
      return;
    if (program_.is_constant(value))
      value = program_.functions[value->as<Call>()->callee].body;
    if (!is_smaller_than(largest_speculated, value))
      return unbuilt_.add(place);
    const auto require_built = [&](const Expr* pair) {
      if (pair->is<Local>())
        unbuilt_.add_edge(pair->as<Local>()->id, place);
      else if (!pair->is<Pair>() || has_costly_strict_component(pair))
        unbuilt_.add(place);
    };
    const auto [prefix, rest] = take_prefix(value);
    for (const Expr* const binder : prefix)
      if (binder->is<Split>())
        require_built(binder->as<Split>()->subject);
    require_built(rest);
  }

  /// An early split would make that component lazy, and so add a thunk.
  [[nodiscard]] bool has_costly_strict_component(const Expr* pair) const {
    return llvm::any_of(llvm::enumerate(children(pair)), [&](const auto& component) {
      return analysis_.strictness.is_strict(analysis_.flow.of(pair), component.index()) &&
             !needs_no_thunk(program_, take_prefix(component.value()).rest);
    });
  }

  const Program& program_;
  const Analysis& analysis_;
  Spread unbuilt_;
};

} // namespace

llvm::DenseSet<LocalId> find_unbuilt_pairs(const Program& program, const Analysis& analysis) {
  return UnbuiltPairs(program, analysis).find();
}

Prefixed take_prefix(const Expr* expr) {
  Prefixed parts{{}, expr};
  for (; parts.rest->is<Let>() || parts.rest->is<Split>(); parts.rest = children(parts.rest).back())
    parts.prefix.push_back(parts.rest);
  return parts;
}

bool needs_no_thunk(const Program& program, const Expr* expr) {
  return expr->is_atom() || program.is_construction(expr) ||
         ((expr->is<Arithmetic>() || expr->is<If>()) && cost_of(program, expr) != Cost::unbounded);
}

} // namespace pcfc::optimize
