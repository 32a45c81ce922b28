#include "lrec/plain/call_graph.h"

#include "lrec/plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace pcfc::lrec::plain {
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

/// Tarjan's algorithm. A chain of definitions may be a million long, so it does not recurse.
class CallGraph::Search {
public:
  Search(CallGraph& graph, const Program& program)
      : graph_(graph), program_(program), marks_(program.functions.size()) {}

  void from(FunctionId root) {
    ++graph_.entries_[root].references;
    enter(root);
    while (!path_.empty()) {
      Frame& frame = path_.back();
      if (frame.next == marks_[frame.function].callees.size())
        leave();
      else
        follow(frame.function, marks_[frame.function].callees[frame.next++]);
    }
  }

private:
  enum class Progress : std::uint8_t { waiting, on_path, ordered };
  struct Mark {
    llvm::SmallVector<FunctionId, 2> callees;
    std::uint32_t number = 0;
    std::uint32_t lowest = 0;
    Progress progress = Progress::waiting;
  };
  struct Frame {
    FunctionId function;
    std::size_t next = 0;
  };

  void enter(FunctionId function) {
    Mark& mark = marks_[function];
    mark.number = mark.lowest = ++visited_;
    for_each_node(program_.functions[function].body, [&](const Expr* expr) {
      if (const auto* const call = expr->as<Call>())
        mark.callees.push_back(call->callee);
    });
    ungrouped_.push_back(function);
    path_.push_back({function});
  }

  void follow(FunctionId caller, FunctionId callee) {
    ++graph_.entries_[callee].references;
    if (marks_[callee].number == 0)
      enter(callee);
    else if (graph_.entries_[callee].group == UINT32_MAX)
      marks_[caller].lowest = std::min(marks_[caller].lowest, marks_[callee].number);
  }

  void leave() {
    const FunctionId function = path_.back().function;
    path_.pop_back();
    if (marks_[function].lowest != marks_[function].number) {
      std::uint32_t& callers = marks_[path_.back().function].lowest;
      callers = std::min(callers, marks_[function].lowest);
      return;
    }
    Group group;
    while (group.empty() || group.back() != function)
      group.push_back(ungrouped_.pop_back_val());
    std::ranges::reverse(group);
    const bool is_recursive =
        group.size() > 1 || llvm::is_contained(marks_[function].callees, function);
    for (const FunctionId member : group) {
      graph_.entries_[member].group = graph_.groups_.size();
      graph_.entries_[member].is_recursive = is_recursive;
    }
    // A function that applies its parameter gains the most from being inlined.
    const auto* const plain = llvm::find_if(group, [&](FunctionId member) {
      return group.size() == 1 || !applies_a_parameter(program_.functions[member]);
    });
    order_group(plain != group.end() ? *plain : function);
    graph_.groups_.push_back(std::move(group));
  }

  /// A second search, within the group. Whatever it comes back to breaks a loop.
  void order_group(FunctionId start) {
    marks_[start].progress = Progress::on_path;
    for (llvm::SmallVector<Frame> path{{start}}; !path.empty();) {
      Mark& mark = marks_[path.back().function];
      if (path.back().next == mark.callees.size()) {
        mark.progress = Progress::ordered;
        graph_.order_.push_back(path.pop_back_val().function);
        continue;
      }
      const FunctionId callee = mark.callees[path.back().next++];
      Progress& progress = marks_[callee].progress;
      graph_.entries_[callee].breaks_loop |= progress == Progress::on_path;
      if (progress == Progress::waiting) {
        progress = Progress::on_path;
        path.push_back({callee});
      }
    }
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
