#include "machine/liveness.h"

#include <utility>

namespace pcfc::machine {

RegisterSet Liveness::at_end(const Block& block) const {
  const Instruction& last = block.instructions.back();
  if (const auto* const jump = last.as<Jump>())
    return at_start_[jump->target];
  if (const auto* const branch = last.as<Branch>())
    return at_start_[branch->zero] | at_start_[branch->positive];
  return {};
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

} // namespace pcfc::machine
