#include "plain/analysis/effects.h"

#include "plain/traverse.h"
#include "support/components.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::plain {

/// Searches a graph of possible calls. The vertices are the functions, then the classes of flow.h,
/// and last `output_`, which each `put` calls. A vertex may print if it can reach `output_`.
class Effects::Search {
public:
  Search(Effects& effects, const Program& program)
      : effects_(effects), program_(program), graph_(program), flow_(program, graph_),
        output_(program.functions.size() + flow_.size()), prints_(output_ + 1) {}

  void run() {
    find_printing_vertices();
    effects_.functions_.resize(program_.functions.size());
    llvm::DenseSet<FunctionId> entries;
    for (const Result& result : program_.results)
      entries.insert(result.entry);
    for (const FunctionId function : graph_.order()) {
      const bool prints = effects_.functions_[function] = mark(program_.functions[function].body);
      // A constant is a thunk, and in a sequenced program no thunk prints.
      if (prints && program_.arity(function) == 0 && !entries.contains(function))
        effects_.is_sequenced_ = false;
    }
  }

private:
  using Vertex = std::uint32_t;

  [[nodiscard]] Vertex vertex(ClassId type) const { return program_.functions.size() + type.index; }

  /// The vertices that the node `expr` itself calls, not counting calls in its children.
  [[nodiscard]] llvm::SmallVector<Vertex> callees(const Expr* expr) const {
    if (expr->is<Put>())
      return {output_};
    if (const Call* const call = program_.as_full_call(expr))
      return {call->callee.index};
    llvm::SmallVector<Vertex> classes;
    if (const auto* const apply = expr->as<Apply>())
      for (ClassId type = flow_.of(apply->function); classes.size() < apply->arguments.size();
           type = flow_[type].right)
        classes.push_back(vertex(type));
    return classes;
  }

  void find_printing_vertices() {
    support::Graph callers(prints_.size());
    for (const FunctionId function : graph_.order())
      for_each_node(program_.functions[function].body, [&](const Expr* expr) {
        for (const Vertex callee : callees(expr))
          callers[callee].push_back(function.index);
      });
    // A closure runs its function when it gets its last argument.
    for (const auto& [function, supplied, type] : flow_.closures())
      callers[function.index].push_back(
          vertex(flow_.after(type, program_.arity(function) - supplied - 1)));
    for (const support::Component& component : support::components_of(callers, output_))
      for (const Vertex member : component.members)
        prints_[member] = true;
  }

  /// Records and returns whether `expr` may print. Clears `is_sequenced_` if a part that may print
  /// stands in a position that effects.h does not allow.
  bool mark(const Expr* expr) {
    bool prints =
        llvm::any_of(callees(expr), [&](Vertex callee) -> bool { return prints_[callee]; });
    const bool has_first_in_order = expr->is<Let>() ? expr->strict_let_body() != nullptr
                                                    : expr->is<Put>() || !tails(expr).empty();
    for (const auto [index, child] : llvm::enumerate(children(expr))) {
      if (mark(child)) {
        prints = true;
        effects_.is_sequenced_ &= index == 0 ? has_first_in_order : !tails(expr).empty();
      }
    }
    if (prints)
      effects_.exprs_.insert(expr);
    return prints;
  }

  Effects& effects_;
  const Program& program_;
  const CallGraph graph_;
  const Flow flow_;
  Vertex output_;
  std::vector<bool> prints_;
};

Effects::Effects(const Program& program) {
  if (!program.formats.empty())
    Search(*this, program).run();
}

} // namespace pcfc::plain
