// Reachability in a directed graph of locals.
#pragma once

#include "plain/expr.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>

namespace pcfc::plain {

/// `add` marks a local, and `close` gives every local that the edges reach from a marked local.
class Spread {
public:
  void add(LocalId local) { waiting_.push_back(local); }
  void add_edge(LocalId from, LocalId to) { edges_[from].push_back(to); }

  llvm::DenseSet<LocalId> close() && {
    llvm::DenseSet<LocalId> reached;
    while (!waiting_.empty())
      if (const LocalId local = waiting_.pop_back_val(); reached.insert(local).second)
        waiting_.append(edges_.lookup(local));
    return reached;
  }

private:
  llvm::SmallVector<LocalId> waiting_;
  llvm::DenseMap<LocalId, llvm::SmallVector<LocalId, 2>> edges_;
};

} // namespace pcfc::plain
