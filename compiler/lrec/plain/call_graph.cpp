#include "lrec/plain/call_graph.h"

#include "lrec/plain/traverse.h"

#include <algorithm>

namespace pcfc::lrec::plain {

/// Tarjan's algorithm. A chain of definitions may be a million long, so it does not recurse.
class CallGraph::Search {
public:
  Search(CallGraph& graph, const Program& program)
      : graph_(graph), program_(program), marks_(program.functions.size()) {}

  void from(FunctionId root) {
    ++graph_.entries_[root].references;
    if (marks_[root].number == 0)
      enter(root);
    while (!path_.empty()) {
      if (path_.back().callees.empty())
        leave();
      else
        follow(path_.back().function, path_.back().callees.pop_back_val());
    }
  }

private:
  struct Mark {
    std::uint32_t number = 0;
    std::uint32_t lowest = 0;
    bool is_on_path = false;
  };
  struct Frame {
    FunctionId function;
    llvm::SmallVector<FunctionId, 4> callees;
  };

  void enter(FunctionId function) {
    ++visited_;
    marks_[function] = {visited_, visited_, true};
    ungrouped_.push_back(function);
    Frame& frame = path_.emplace_back(Frame{function, {}});
    for_each_node(program_.functions[function].body, [&](const Expr* expr) {
      if (const auto* const call = expr->as<Call>())
        frame.callees.push_back(call->callee);
    });
    std::ranges::reverse(frame.callees);
  }

  void follow(FunctionId caller, FunctionId callee) {
    Entry& entry = graph_.entries_[callee];
    ++entry.references;
    if (marks_[callee].number == 0) {
      enter(callee);
    } else if (entry.group == UINT32_MAX) {
      entry.breaks_loop |= marks_[callee].is_on_path;
      marks_[caller].lowest = std::min(marks_[caller].lowest, marks_[callee].number);
    }
  }

  void leave() {
    const FunctionId function = path_.back().function;
    path_.pop_back();
    Mark& mark = marks_[function];
    mark.is_on_path = false;
    graph_.order_.push_back(function);
    if (mark.lowest != mark.number) {
      std::uint32_t& callers = marks_[path_.back().function].lowest;
      callers = std::min(callers, mark.lowest);
      return;
    }
    Group group;
    while (group.empty() || group.back() != function)
      group.push_back(ungrouped_.pop_back_val());
    std::ranges::reverse(group);
    for (const FunctionId member : group) {
      graph_.entries_[member].group = graph_.groups_.size();
      graph_.entries_[member].is_recursive = graph_.entries_[function].breaks_loop;
    }
    graph_.groups_.push_back(std::move(group));
  }

  CallGraph& graph_;
  const Program& program_;
  support::IdVector<FunctionId, Mark> marks_;
  std::vector<Frame> path_;
  llvm::SmallVector<FunctionId> ungrouped_;
  std::uint32_t visited_ = 0;
};

CallGraph::CallGraph(const Program& program) : entries_(program.functions.size()) {
  Search search(*this, program);
  for (const Result& result : program.results)
    search.from(result.entry);
}

} // namespace pcfc::lrec::plain
