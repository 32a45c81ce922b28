// Strictness analysis: which values may be evaluated early, with no thunk, because the program
// would evaluate them anyway or diverge. Requires the call graph and the flow analysis of the same
// program. In a program that is not sequenced (see effects.h), nothing is found strict.
//
// The result is the greatest fixed point of three kinds of claim, which depend on one another:
//   a parameter or a `let` is strict if evaluating its scope always evaluates the variable;
//   an argument of a class of functions is strict if every closure of the class is strict in it;
//   a component of a class of pairs is strict if every split binds it to a strict local.
// The arguments and components of classes are called *slots*.
//
// An evaluation that follows a `put` does not make a variable strict. If that evaluation were moved
// earlier and diverged, the output of the `put` would be lost.
#pragma once

#include "plain/analysis/call_graph.h"
#include "plain/analysis/flow.h"

#include <llvm/ADT/DenseSet.h>

#include <utility>

namespace pcfc::plain {

class Strictness {
public:
  /// Finds nothing strict.
  Strictness() = default;
  Strictness(const Program& program, const CallGraph& graph, const Flow& flow);

  [[nodiscard]] bool is_strict(LocalId local) const {
    return is_analysed_ && local.index < analysed_locals_ && !lazy_locals_.contains(local);
  }
  /// Whether a slot is strict: argument or component number `position` of the class `type`.
  [[nodiscard]] bool is_strict(ClassId type, unsigned position) const {
    return is_analysed_ && !lazy_slots_.contains({type, position});
  }

private:
  class Solver;

  bool is_analysed_ = false;
  /// The number of locals at the time of the analysis. A local that was added later counts as lazy.
  std::size_t analysed_locals_ = 0;
  llvm::DenseSet<LocalId> lazy_locals_;
  llvm::DenseSet<std::pair<ClassId, unsigned>> lazy_slots_;
};

/// The three analyses of a program as it stands.
struct Analysis {
  explicit Analysis(const Program& program)
      : graph(program), flow(program, graph), strictness(program, graph, flow) {}

  CallGraph graph;
  Flow flow;
  Strictness strictness;
};

} // namespace pcfc::plain
