// Closure conversion: turns the plain form into register code without reference counts. Each
// closure and each thunk becomes an object that holds its free variables, and a function for its
// code. Requires: closed functions, and the analyses in Knowledge.
//
// Divergence is kept. An operand becomes a thunk unless it is a value as written, or the strictness
// analysis finds it needed. A join point's code runs only where its variable would be forced.
#pragma once

#include "lower/code.h"
#include "lower/passes.h"
#include "plain/analysis/boxity.h"
#include "plain/analysis/strictness.h"
#include "plain/analysis/value_flow.h"
#include "plain/program.h"
#include "support/diagnostic.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>

#include <tuple>
#include <vector>

namespace pcfc::lower {

/// What is known about the program, and how eager its code may be.
struct Knowledge {
  const plain::Program& program;
  const plain::CallGraph& graph;
  const plain::Flow& flow;
  const plain::Strictness& strictness;
  const plain::ValueFlow& values;
  const plain::Boxity& boxity;
  bool is_cheaply_eager;
  bool fuses_divisions;
  /// Short-circuiting needs the code that forces a field to have the closure at hand.
  bool inlines_closures;

  /// Whether a pair that is returned, or passed to a join, spreads this component over registers
  /// too. The component must be flat, and sure to be opened. Evaluating it early must take no stack
  /// that a tail call would have saved.
  [[nodiscard]] bool spreads(ClassId pair, unsigned position) const {
    return boxity.is_flat(flow.component(pair, position)) && strictness.is_strict(pair, position) &&
           !values.is_on_tail_cycle(values.of(pair, position));
  }
};

/// Builds the whole program, and gives each FunctionBuilder the ids of functions and shapes.
class ProgramBuilder {
public:
  ProgramBuilder(Knowledge knowledge, support::Diagnostics& remarks)
      : known(knowledge), heats(find_heats(knowledge.program, knowledge.graph)), remarks_(remarks) {
  }

  Program build() &&;

  [[nodiscard]] FunctionId function(plain::FunctionId source) const {
    return functions_.lookup(source);
  }
  [[nodiscard]] ShapeId definition(plain::FunctionId source) const {
    return definitions_.lookup(source);
  }
  [[nodiscard]] bool is_join_point(plain::LocalId local) const { return joins_.contains(local); }
  /// Whether the code of the function's closures holds its body, in place of a call.
  [[nodiscard]] bool is_inlined(plain::FunctionId source) const;
  /// The shape of the closures made at `site`. `build` generates their code later.
  ShapeId closure(plain::ClosureSite site);
  ShapeId add_shape(Shape shape) { return out_.shapes.add(shape); }
  ShapeId add_knot() {
    out_.has_knots = true;
    return add_shape({});
  }
  FormulaId add_formula(Formula formula) { return out_.formulas.add(std::move(formula)); }
  void finish_thunk(ShapeId id, Shape shape, Function code);
  NumberId number(const support::Natural* value);

  const Knowledge known;
  const Heats heats;

private:
  support::Diagnostics& remarks_;
  Program out_;
  llvm::DenseSet<plain::LocalId> joins_;
  llvm::DenseMap<plain::FunctionId, FunctionId> functions_;
  llvm::DenseMap<plain::FunctionId, ShapeId> definitions_;
  llvm::DenseMap<std::tuple<plain::FunctionId, unsigned, ClassId>, ShapeId> closures_;
  std::vector<std::pair<ShapeId, plain::ClosureSite>> closures_without_code_;
  llvm::DenseMap<const support::Natural*, NumberId> numbers_;
};

} // namespace pcfc::lower
