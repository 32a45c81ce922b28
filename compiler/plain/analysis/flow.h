// Control-flow analysis by unification: which values can flow to the same place, and so must share
// a representation and a calling convention. Requires closed, well-typed functions.
//
// The analysis is monomorphic type inference, except that equal types stay apart unless a value
// flows between them. Each inferred type is an equivalence *class* of the union-find. In
//
//   twice double 1 + twice square 1 + once half 1
//
// all three functions have the type N -o N. `double` and `square` meet in the parameter of `twice`
// and so are one class, while `half` is a class of its own. A call of an unknown function can
// reach only the closures of its class.
#pragma once

#include "plain/analysis/call_graph.h"
#include "plain/program.h"

#include <llvm/ADT/DenseMap.h>

#include <cstdint>
#include <vector>

namespace pcfc::plain {

using ClassId = support::Id<struct ClassTag>;

/// A class that nothing constrains holds numbers.
enum class Sort : std::uint8_t { number, function, pair };

struct Class {
  Sort sort = Sort::number;
  ClassId left;  ///< A function's argument, or a pair's first component.
  ClassId right; ///< A function's result, or a pair's second component.
  /// How many arguments one call of a function of this class passes. Every closure of the class
  /// lacks at least that many, and every application has at least that many, so no call has to
  /// count arguments at run time.
  std::uint32_t arity = UINT32_MAX;
};

/// A partial application, which gives `function` its first `supplied` arguments.
struct ClosureSite {
  FunctionId function;
  std::uint32_t supplied;
  ClassId type;
};

class Flow {
public:
  /// Reports a bug if unification fails. There is no occurs check: see verify.cpp.
  Flow(const Program& program, const CallGraph& graph);

  [[nodiscard]] ClassId of(const Expr* expr) const;
  [[nodiscard]] ClassId of(LocalId local) const { return roots_[locals_[local]]; }
  [[nodiscard]] Sort sort_of(LocalId local) const { return classes_[of(local)].sort; }
  [[nodiscard]] ClassId result_of(FunctionId function) const { return roots_[results_[function]]; }
  [[nodiscard]] const Class& operator[](ClassId type) const { return classes_[type]; }
  [[nodiscard]] ClassId component(ClassId pair, unsigned position) const {
    return position == 0 ? classes_[pair].left : classes_[pair].right;
  }
  /// The class of the result of applying a function of class `type` to `arguments` arguments.
  [[nodiscard]] ClassId after(ClassId type, std::size_t arguments) const;
  [[nodiscard]] std::size_t size() const { return classes_.size(); }
  [[nodiscard]] const std::vector<ClosureSite>& closures() const { return closures_; }

private:
  class Inference;

  void point_at_roots();
  void limit_arity(ClassId type, std::size_t arguments);

  support::IdVector<ClassId, Class> classes_;
  /// The union-find forest. Once inference is done, each class points at its root.
  support::IdVector<ClassId, ClassId> roots_;
  support::IdVector<LocalId, ClassId> locals_;
  support::IdVector<FunctionId, ClassId> results_;
  llvm::DenseMap<const Expr*, ClassId> exprs_;
  std::vector<ClosureSite> closures_;
};

} // namespace pcfc::plain
