// Cheapness analysis for pairs: which locals always hold a pair that may be speculated (see
// evaluation.h). Such a pair is built already, or only splits of such pairs stand in front of it.
//
// In `f p n = … f (let <a, b> = p in <b, a + b>) (n - 1)`, the argument is built if p is, and p is
// built if all its arguments are. The analysis gives the greatest fixed point. That is sound, since
// each value is made from earlier values, and each is judged at the place where it is made.
#pragma once

#include "plain/analysis/strictness.h"

namespace pcfc::plain {

/// A Place takes this for its `always_cheap`.
class BuiltPairs {
public:
  explicit BuiltPairs(const Analysis& analysis);

  /// An extra local, which stands for a slot: a component of all the pairs of a class, or at
  /// position 0 the argument of all the functions of a class.
  [[nodiscard]] LocalId slot(ClassId type, std::size_t position) const {
    return {static_cast<std::uint32_t>(first_slot_ + (2 * type.index) + position)};
  }
  /// For a local or a slot that holds pairs.
  [[nodiscard]] bool is_built(LocalId holder) const { return !unbuilt_.contains(holder); }

  bool operator()(LocalId local) const {
    return flow_.sort_of(local) == Sort::pair && is_built(local);
  }

private:
  const Flow& flow_;
  std::size_t first_slot_;
  llvm::DenseSet<LocalId> unbuilt_;
};

} // namespace pcfc::plain
