// Effect analysis: which expressions may print. Every pass that could drop, repeat, merge or move
// an evaluation asks here first.
//
// A program is *sequenced* if whatever may print is evaluated where it stands, as in the
// translation of strict PCF: it is in tail position, or is a test, the subject of a split or a seq,
// the value of a strict `let`, or the operand of a `put`. So no thunk prints, and only a call can
// hide an effect. Hand-written L_rec may be otherwise, and then no pass may touch it.
#pragma once

#include "plain/flow.h"

#include <llvm/ADT/DenseSet.h>

namespace pcfc::plain {

/// A snapshot of a program.
class Effects {
public:
  /// For a program with no `put`, this takes no time.
  explicit Effects(const Program& program);

  [[nodiscard]] bool is_sequenced() const { return is_sequenced_; }
  /// Whether a call of it may print. A function that was added later may, if any can.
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
