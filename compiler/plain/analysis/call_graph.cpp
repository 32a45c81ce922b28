#include "plain/analysis/call_graph.h"

#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::plain {
namespace {

bool applies_a_parameter(const Function& function) {
  bool found = false;
  for_each_node(function.body, [&](const Expr* expr) {
    if (const auto* const apply = expr->as<Apply>();
        apply != nullptr && apply->function->is<Local>())
      found |= llvm::is_contained(function.parameters, apply->function->as<Local>()->id);
  });
  return found;
}

} // namespace

CallGraph::CallGraph(const Program& program) : entries_(program.functions.size()) {
  support::Graph callees(program.functions.size());
  llvm::SmallVector<FunctionId> waiting;
  const auto refer_to = [&](FunctionId function) {
    if (entries_[function].references++ == 0)
      waiting.push_back(function);
    return function.index;
  };

  std::vector<std::uint32_t> roots;
  for (const Result& result : program.results)
    roots.push_back(refer_to(result.entry));
  while (!waiting.empty()) {
    const FunctionId caller = waiting.pop_back_val();
    for_each_node(program.functions[caller].body, [&](const Expr* expr) {
      if (const auto* const call = expr->as<Call>())
        callees[caller.index].push_back(refer_to(call->callee));
    });
  }
  for (const support::Component& component : support::components_of(callees, roots))
    add_group(program, callees, component);
}

bool CallGraph::recurs(FunctionId function, const Expr* expr) const {
  bool found = false;
  for_each_node(expr, [&](const Expr* node) {
    found |= node->is<Call>() && in_one_group(node->as<Call>()->callee, function);
  });
  return found;
}

bool CallGraph::waits_for_recursion(FunctionId function, const Expr* expr) const {
  const ExprVector parts = children(expr);
  const ExprVector ends = tails(expr);
  return llvm::any_of(llvm::drop_end(parts, ends.size()),
                      [&](const Expr* it) { return recurs(function, it); }) ||
         llvm::any_of(ends, [&](const Expr* it) { return waits_for_recursion(function, it); });
}

void CallGraph::add_group(const Program& program, const support::Graph& callees,
                          const support::Component& component) {
  Group group;
  for (const std::uint32_t index : component.members) {
    group.push_back({index});
    entries_[group.back()].group = groups_.size();
    entries_[group.back()].is_recursive = component.has_cycle;
  }
  // In a recursive group, `start` becomes a loop breaker and so is not inlined. A function that
  // applies one of its parameters gains the most from inlining, so prefer any other member.
  const auto* const start = llvm::find_if(group, [&](FunctionId member) {
    return group.size() == 1 || !applies_a_parameter(program.functions[member]);
  });
  order_group(callees, start != group.end() ? *start : group.front());
  groups_.push_back(std::move(group));
}

/// Appends a group to `order_` in depth-first postorder. A back edge's target is a loop breaker.
void CallGraph::order_group(const support::Graph& callees, FunctionId start) {
  struct Visit {
    FunctionId function;
    std::size_t next_callee = 0;
  };
  entries_[start].progress = Progress::on_path;
  for (llvm::SmallVector<Visit> path{{start}}; !path.empty();) {
    auto& [function, next_callee] = path.back();
    if (next_callee == callees[function.index].size()) {
      entries_[function].progress = Progress::ordered;
      order_.push_back(path.pop_back_val().function);
      continue;
    }
    const FunctionId callee{callees[function.index][next_callee++]};
    Entry& entry = entries_[callee];
    entry.breaks_loop |= entry.progress == Progress::on_path;
    if (entry.progress == Progress::waiting) {
      entry.progress = Progress::on_path;
      path.push_back({callee});
    }
  }
}

} // namespace pcfc::plain
