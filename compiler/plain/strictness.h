// Strictness analysis: what may be evaluated early, because the program would evaluate it anyway
// or diverge.
//
// It is the greatest fixed point of three kinds of claim, each of which may rest on the others:
//   a parameter or a `let` is strict if evaluating its scope evaluates it;
//   an argument of a class of functions is strict if it is in every closure of the class;
//   a component of a class of pairs is strict if it is wherever such a pair is split.
//
// An evaluation that comes after something is printed does not count. It might diverge, and then
// the line must have been written.
#pragma once

#include "plain/call_graph.h"
#include "plain/flow.h"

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
  /// For an argument of a function, or a component of a pair.
  [[nodiscard]] bool is_strict(ClassId type, unsigned position) const {
    return is_analysed_ && !lazy_slots_.contains({type, position});
  }

private:
  class Solver;

  bool is_analysed_ = false;
  /// A local that a pass has added since is taken to be lazy.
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
