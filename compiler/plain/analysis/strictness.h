// Strictness analysis: which values may be evaluated early, with no thunk, because the program
// would evaluate them anyway or diverge. Requires the call graph and the flow analysis of the same
// program. In a program that is not sequenced (see effects.h), nothing is found strict.
//
// The result is the greatest fixed point of three kinds of claim, which depend on one another:
//   a parameter or a `let` is strict if evaluating its scope always evaluates the variable;
//   an argument of a class of functions is strict if every closure of the class is strict in it,
//     and no caller of a result can supply a function of the class;
//   a component of a class of pairs is strict if every split binds it to a strict local.
// The arguments and components of classes are called *slots*.
//
// An evaluation that follows a `put` does not make a variable strict. If that evaluation were moved
// earlier and diverged, the output of the `put` would be lost.
//
// Early evaluation keeps divergence. If the value diverges, then so does the evaluation that was
// sure to need it, and with the same output. If the value ends, only the order of the work changes.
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

  // Each claim is about an evaluation that has begun, so each is asked of that evaluation. There is
  // no asking of a variable alone: see evaluation.h.

  /// Whether a full call of `function` evaluates its parameter number `position`.
  [[nodiscard]] bool is_strict(const Function& function, std::size_t position) const {
    return is_strict_in_scope(function.parameters[position]);
  }
  /// Whether evaluating `binder`, a `let` or a split, evaluates its variable number `position`.
  [[nodiscard]] bool is_strict(const Expr* binder, std::size_t position) const;
  /// Whether a slot is strict: argument or component number `position` of the class `type`.
  [[nodiscard]] bool is_strict(ClassId type, unsigned position) const {
    return is_analysed_ && !lazy_slots_.contains({type, position});
  }
  /// The operands (see operands.h) that are evaluated whenever `expr` is.
  [[nodiscard]] ExprVector strict_operands(const Program& program, const Flow& flow,
                                           const Expr* expr) const;

private:
  class Solver;

  [[nodiscard]] bool is_strict_in_scope(LocalId local) const {
    return is_analysed_ && local.index < analysed_locals_ && !lazy_locals_.contains(local);
  }

  bool is_analysed_ = false;
  /// The number of locals at the time of the analysis. A local that was added later counts as lazy.
  std::size_t analysed_locals_ = 0;
  llvm::DenseSet<LocalId> lazy_locals_;
  llvm::DenseSet<std::pair<ClassId, unsigned>> lazy_slots_;
};

/// The three analyses of a program as it stands.
struct Analysis {
  explicit Analysis(const Program& program)
      : program(program), graph(program), flow(program, graph), strictness(program, graph, flow) {}

  const Program& program;
  CallGraph graph;
  Flow flow;
  Strictness strictness;
};

} // namespace pcfc::plain
