#include "plain/analysis/value_flow.h"

#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::plain {

ValueFlow::ValueFlow(const Program& program, const CallGraph& graph, const Flow& flow)
    : program_(program), graph_(graph), flow_(flow), first_result_(program.locals.size()),
      first_slot_(first_result_ + program.functions.size()),
      successor_(first_slot_ + (2 * flow.size())), nowhere_(successor_ + 1), here_(program),
      is_lazy_(nowhere_ + 1) {
  for (const FunctionId function : graph.order())
    connect(of(function), program.functions[function].body);
  for (auto [function, supplied, type] : flow.closures()) {
    for (; supplied < program.arity(function); ++supplied, type = flow[type].right) {
      edges_.push_back(
          {of(program.functions[function].parameters[supplied]), of(type, 0), Link::tail});
      if (supplied + 1 == program.arity(function))
        edges_.push_back({of(type, 1), of(function), Link::tail});
    }
  }

  support::Graph receivers(is_lazy_.size());
  for (const Edge& edge : edges_)
    if (edge.link != Link::addend)
      receivers[edge.source].push_back(edge.holder);
  for (const support::Component& component : support::components_of(receivers, successor_))
    for (const Holder member : component.members)
      is_lazy_[member] = true;

  cycles_ = find_cycles(Link::tail);
  for (const FunctionId function : graph.order())
    if (is_on_tail_cycle(of(function)))
      cycle_groups_.insert({cycles_[of(function)], graph.group_of(function)});
}

void ValueFlow::for_each_source(const Expr* result, Link link, SourceVisitor visitor) const {
  if (const auto* const local = result->as<Local>()) {
    visitor(of(local->id), here_.is_evaluated(result) && link == Link::tail ? Link::copy : link);
  } else if (const Call* const call = program_.as_full_call(result)) {
    visitor(of(call->callee), link);
  } else if (const auto* const apply = result->as<Apply>()) {
    visitor(of(flow_.after(flow_.of(apply->function), apply->arguments.size() - 1), 1), link);
  } else if (const Arithmetic* const sum = result->as(Operator::add)) {
    for_each_source(sum->left, Link::addend, visitor);
    for_each_source(sum->right, Link::addend, visitor);
  } else if (const auto* const lazy = result->as<LazyNumber>()) {
    if (lazy->op == LazyOperator::successor)
      visitor(successor_, Link::copy);
    else if (lazy->op != LazyOperator::finish)
      for_each_source(lazy->operand, Link::copy, visitor);
  } else {
    for (const Expr* const tail : tails(result))
      for_each_source(tail, link, visitor);
  }
}

/// Adds the edges from `holder` to the sources of `expr`, and the edges for every part of `expr`.
void ValueFlow::connect(Holder holder, const Expr* expr) {
  const std::size_t scope = here_.mark();
  connect_operands(expr);
  here_.enter_tails(expr);
  const ExprVector ends = tails(expr);
  for (const Expr* const end : ends)
    connect(holder, end);
  // A pair needs no edge of its own: its components flow through the slots of its class.
  if (ends.empty() && holder != nowhere_ && flow_[flow_.of(expr)].sort != Sort::pair)
    for_each_source(expr, Link::tail,
                    [&](Holder source, Link link) { edges_.push_back({holder, source, link}); });
  here_.rewind(scope);
}

void ValueFlow::connect_operands(const Expr* expr) {
  const ExprVector parts = children(expr);
  for (const auto [index, part] : llvm::enumerate(llvm::drop_end(parts, tails(expr).size()))) {
    Holder holder = nowhere_;
    if (const auto* const call = expr->as<Call>())
      holder = of(program_.functions[call->callee].parameters[index]);
    else if (const auto* const let = expr->as<Let>())
      holder = of(let->local);
    else if (expr->is<Apply>() && index > 0)
      holder = of(flow_.after(flow_.of(parts.front()), index - 1), 0);
    else if (expr->is<Pair>())
      holder = of(flow_.of(expr), index);
    connect(holder, part);
  }
  if (const auto* const split = expr->as<Split>())
    for (const auto [position, local] : llvm::enumerate(binders(expr)))
      edges_.push_back({of(local), of(flow_.of(split->subject), position), Link::tail});
}

/// For each holder, the number of its strongly connected component, or `no_cycle` unless that is a
/// cycle through a function's result. Follows only the links up to `weakest`, in the order of Link.
std::vector<std::uint32_t> ValueFlow::find_cycles(Link weakest) const {
  support::Graph sources(is_lazy_.size());
  for (const Edge& edge : edges_)
    if (edge.link <= weakest)
      sources[edge.holder].push_back(edge.source);
  std::vector<Holder> results;
  for (const FunctionId function : graph_.order())
    results.push_back(of(function));

  std::vector<std::uint32_t> cycles(sources.size(), no_cycle);
  const auto is_result = [&](Holder holder) {
    return holder >= first_result_ && holder < first_slot_;
  };
  const std::vector<support::Component> components = support::components_of(sources, results);
  for (const auto [index, component] : llvm::enumerate(components))
    if (component.has_cycle && llvm::any_of(component.members, is_result))
      for (const Holder member : component.members)
        cycles[member] = index;
  return cycles;
}

bool ValueFlow::has_source(const Expr* expr, llvm::function_ref<bool(Holder, Link)> test) const {
  bool found = false;
  for_each_source(expr, Link::tail, [&](Holder source, Link link) { found |= test(source, link); });
  return found;
}

bool ValueFlow::may_be_lazy(const Expr* number) const {
  return has_source(
      number, [&](Holder source, Link link) { return link != Link::addend && is_lazy_[source]; });
}

bool ValueFlow::continues_tail_cycle(FunctionId function, Holder holder, const Expr* value) const {
  // An outer loop that only passes its accumulator through an inner loop is not on the inner loop's
  // cycle. So, unless `value` is a local, the cycle must pass through the group of `function`.
  const bool may_come_back = cycle_groups_.contains({cycles_[holder], graph_.group_of(function)});
  return is_on_tail_cycle(holder) && (may_come_back || value->is<Local>()) &&
         has_source(value, [&](Holder source, Link link) {
           return link == Link::tail && cycles_[source] == cycles_[holder];
         });
}

bool ValueFlow::adds_after_recursion() const {
  const std::vector<std::uint32_t> cycles = find_cycles(Link::addend);
  return llvm::any_of(edges_, [&](const Edge& edge) {
    return edge.link == Link::addend && cycles[edge.holder] != no_cycle &&
           cycles[edge.holder] == cycles[edge.source];
  });
}

} // namespace pcfc::plain
