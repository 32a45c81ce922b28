// Effect analysis: which expressions may print. Every pass that could drop, repeat, merge or move
// an evaluation asks here first. Requires a well-typed program, for the flow analysis.
//
// A program is *sequenced* if every expression that may print is evaluated where it stands, as in
// the translation of strict PCF. That is, the expression is in tail position, or is the test of an
// `if`, the subject of a split or a seq, the value of a strict `let`, or the operand of a `put`.
// Then no thunk prints, and only a call can hide an effect. Hand-written L_rec need not be
// sequenced, and no pass may change a program that is not.
#pragma once

#include "plain/analysis/flow.h"

#include <llvm/ADT/DenseSet.h>

namespace pcfc::plain {

/// A snapshot: it knows only the functions and expressions that existed when it was made.
class Effects {
public:
  /// Returns at once if the program has no `put`.
  explicit Effects(const Program& program);

  [[nodiscard]] bool is_sequenced() const { return is_sequenced_; }
  /// Whether a call of `function` may print. A function that was added after the analysis is
  /// assumed to print, unless the program has no `put`.
  [[nodiscard]] bool prints(FunctionId function) const {
    return !functions_.empty() && (function.index >= functions_.size() || functions_[function]);
  }
  [[nodiscard]] bool prints(const Expr* expr) const { return exprs_.contains(expr); }

private:
  class Search;

  support::IdVector<FunctionId, bool> functions_;
  llvm::DenseSet<const Expr*> exprs_;
  bool is_sequenced_ = true;
};

} // namespace pcfc::plain
