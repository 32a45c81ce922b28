#include "lower/liveness.h"

#include <utility>

namespace pcfc::lower {

Registers listed(const RegisterSet& set) {
  Registers list;
  for (const unsigned index : set)
    list.push_back({index});
  return list;
}

RegisterSet Liveness::at_end(const Block& block) const {
  RegisterSet live;
  for (const BlockId target : block.instructions.back().targets())
    live |= at_start_[target];
  return live;
}

void Liveness::step_back(const Instruction& instruction, RegisterSet& live) {
  for (const RegisterId result : instruction.results)
    live.reset(result.index);
  for (const RegisterId operand : instruction.operands)
    live.set(operand.index);
}

void Liveness::finish_block(BlockId id, const Block& block, RegisterSet live) {
  for (const RegisterId parameter : block.parameters)
    live.reset(parameter.index);
  at_start_[id] = std::move(live);
}

} // namespace pcfc::lower
