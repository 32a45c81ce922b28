// Which parameters and arguments `unpack` spreads: passes as two components in place of a pair.
//
// The pair's class must be flat (plain/analysis/boxity.h), and every pair that arrives must be
// needed or built, so that it may be opened on the way. A pair that its holder never opens, and
// passes on to a holder that keeps it whole, stays whole too: it would only be allocated again.
#pragma once

#include "optimize/context.h"
#include "plain/analysis/boxity.h"
#include "plain/analysis/built_pairs.h"
#include "plain/analysis/evaluation.h"
#include "plain/analysis/spread.h"

namespace pcfc::optimize {

class Spreading {
public:
  /// Unless `may_speculate`, only pairs that are needed count, and not those that are built.
  Spreading(const Analysis& analysis, bool may_speculate);

  [[nodiscard]] Place start_of(FunctionId function) const;
  [[nodiscard]] bool is_built(LocalId holder) const {
    return may_speculate_ && built_.is_built(holder);
  }
  [[nodiscard]] bool is_flat(LocalId local) const { return boxity_.is_flat(flow_.of(local)); }
  /// Whether the local is better held as its components.
  [[nodiscard]] bool spreads(LocalId local) const {
    return is_flat(local) && !whole_.contains(local);
  }
  /// Whether all the functions of the class take their argument as its components.
  [[nodiscard]] bool spreads_argument(ClassId type) const {
    return boxity_.is_flat(flow_[type].left) && !whole_.contains(built_.slot(type, 0));
  }
  /// Null, or one of the splits that take the local apart.
  [[nodiscard]] const Split* split_of(LocalId local) const { return splits_.lookup(local); }
  /// Whether a split of the local stands in a lazy operand within the local's scope.
  [[nodiscard]] bool is_split_lazily(LocalId local) const { return lazily_split_.contains(local); }

private:
  void survey(const Expr* expr, unsigned depth);
  void survey_operands(const Expr* expr, Exprs strict);
  void survey_closure(ClosureSite site);
  void keep_printed_functions(ClassId type, llvm::DenseSet<ClassId>& seen);

  const Analysis& analysis_;
  const Flow& flow_;
  const Boxity boxity_;
  const BuiltPairs built_;
  bool may_speculate_;
  llvm::DenseMap<LocalId, const Split*> splits_;
  llvm::DenseSet<LocalId> lazily_split_;
  /// The number of lazy operands around each local's binder.
  llvm::DenseMap<LocalId, unsigned> depths_;
  /// Each is a local or a slot, and then a holder to which it passes its pair.
  llvm::SmallVector<std::pair<LocalId, LocalId>> moves_;
  /// The holders that must be able to take a thunk.
  Spread lazy_;
  llvm::DenseSet<LocalId> whole_;
};

} // namespace pcfc::optimize
