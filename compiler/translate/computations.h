// Type-and-effect inference, for the eager strategies: which terms are values, which compute, and
// which may print.
//
// It is by unification, so a function's type says what a call of it may do, and two functions that
// reach one place get the same answer. In `let add a b = a + b`, giving `add` its first argument
// only makes a closure, and `add 1` is as good as a value.
#pragma once

#include "support/components.h"
#include "translate/desugared.h"

#include <llvm/ADT/IntEqClasses.h>

#include <cstdint>

namespace pcfc::translate {

enum class Effect : std::uint8_t {
  none,     ///< It is a value, or gives one at once.
  computes, ///< It must be evaluated in its turn. It may diverge.
  prints,
};

/// A constant with just all its arguments.
struct BuiltinCall {
  lrec::Constant constant;
  llvm::SmallVector<lrec::TermId, 3> arguments;
};

std::optional<BuiltinCall> as_builtin_call(const lrec::Program& program, lrec::TermId term);

using ShapeId = support::Id<struct ShapeTag>;
using EffectId = support::Id<struct EffectTag>;

/// A place for a term: what evaluating it does, and the shape of its value. The default is for a
/// value about which there is nothing to know.
struct Slot {
  ShapeId shape = {};
  EffectId effect = {};
};

/// A function's parameter and result, or a pair's components. A parameter has an effect only where
/// `Y` or the recursor passes it unevaluated, and a component only in a lazy pair.
struct Shape {
  Slot left = {};
  Slot right = {};
  /// By value, `cond` leaves its arguments alone. Where a call may reach it, it is the callee that
  /// evaluates the argument.
  bool callee_evaluates = false;
};

class Computations {
public:
  explicit Computations(const Desugared& source);

  [[nodiscard]] Slot of(lrec::TermId term) const { return terms_[term]; }
  [[nodiscard]] Effect effect(Slot slot) const;
  [[nodiscard]] Shape shape(Slot slot) const;
  /// The same for all the slots whose shapes were unified.
  [[nodiscard]] ShapeId shape_id(Slot slot) const;

private:
  Slot infer(lrec::TermId term);
  void infer_call(const BuiltinCall& call, Slot whole);
  void infer_pair(lrec::TermId term, lrec::Pair pair, Slot whole);
  Slot fresh(Shape shape = {});
  /// Gives `slot` two parts, if it has none yet.
  Shape parts_of(Slot slot);
  void unify_values(Slot first, Slot second);
  /// `whole` does whatever `part` does.
  void include(Slot whole, Slot part) { inclusions_.emplace_back(whole.effect, part.effect); }
  /// `whole` evaluates `part`, and has its value.
  void give(Slot whole, Slot part);
  void solve();

  const Desugared& source_;
  const lrec::Program& program_;
  support::IdVector<lrec::TermId, Slot> terms_;
  support::IdVector<lrec::VariableId, Slot> variables_;

  support::IdVector<ShapeId, Shape> shapes_;
  llvm::IntEqClasses shape_classes_;
  /// What each does by itself, and after `solve` with all that it includes.
  support::IdVector<EffectId, Effect> effects_;
  llvm::IntEqClasses effect_classes_;
  std::vector<std::pair<EffectId, EffectId>> inclusions_;
  /// Each use of a top-level definition, with the definition. The use prints nothing.
  std::vector<std::pair<EffectId, EffectId>> references_;
};

} // namespace pcfc::translate
