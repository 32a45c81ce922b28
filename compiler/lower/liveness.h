// Liveness analysis: which registers are still to be used.
#pragma once

#include "lower/code.h"

#include <llvm/ADT/SparseBitVector.h>

namespace pcfc::lower {

/// A set of register indices.
using RegisterSet = llvm::SparseBitVector<>;

Registers listed(const RegisterSet& set);

/// Walks a function backward. Jumps go forward, so one walk is enough.
class Liveness {
public:
  explicit Liveness(const Function& function) : at_start_(function.blocks.size()) {}

  /// What is live after a block's last instruction. The later blocks must have been walked.
  [[nodiscard]] RegisterSet at_end(const Block& block) const;
  [[nodiscard]] const RegisterSet& at_start(BlockId block) const { return at_start_[block]; }
  /// The transfer function: turns `live` from the instruction's live-out set into its live-in set.
  static void step_back(const Instruction& instruction, RegisterSet& live);
  /// Records the block's live-in set. `live` is the set before the block's first instruction.
  void finish_block(BlockId id, const Block& block, RegisterSet live);

private:
  support::IdVector<BlockId, RegisterSet> at_start_;
};

} // namespace pcfc::lower
