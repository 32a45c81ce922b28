#include "machine/words.h"

#include "machine/liveness.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::machine {
namespace {

/// LLVM's optimiser is worse than linear in the size of a function. This bounds the instructions
/// and the registers handed over, together.
constexpr std::size_t largest_word_version = 20'000;

bool may_overflow(const Instruction& instruction) {
  const auto* const arithmetic = instruction.as<Arithmetic>();
  return arithmetic != nullptr &&
         (arithmetic->op == Operator::add || arithmetic->op == Operator::mul);
}

/// The numbers that come from elsewhere, and so may be big.
Registers arrivals(const Function& function, const Instruction& instruction) {
  const auto* const arithmetic = instruction.as<Arithmetic>();
  if (arithmetic != nullptr && arithmetic->op != Operator::pow)
    return {};
  Registers found = instruction.results;
  // The caller of a closure does not know which version it calls.
  if (instruction.is<Enter>())
    found.append(function.parameters);
  llvm::erase_if(found, [&](RegisterId id) { return !is_assumed_small(function.registers[id]); });
  return found;
}

Registers listed(const RegisterSet& set) {
  Registers list;
  for (const unsigned index : set)
    list.push_back({index});
  return list;
}

bool plan_handovers(Function& function) {
  Liveness liveness(function);
  std::size_t size = 0;
  for (auto index = static_cast<std::uint32_t>(function.blocks.size()); index-- > 0;) {
    Block& block = function.blocks[{index}];
    RegisterSet live = liveness.at_end(block);
    for (Instruction& instruction : llvm::reverse(block.instructions)) {
      if (Registers checked = arrivals(function, instruction); !checked.empty())
        instruction.handover = {std::move(checked), listed(live)};
      Liveness::step_back(instruction, live);
      if (may_overflow(instruction))
        instruction.handover = {{}, listed(live)};
      size += instruction.handover ? 4 + instruction.handover->live.size() : 1;
      if (size > largest_word_version)
        return false;
    }
    liveness.finish_block({index}, block, std::move(live));
  }
  return true;
}

} // namespace

void add_word_versions(Program& program) {
  for (Function& function : program.functions) {
    function.has_word_version = plan_handovers(function);
    if (!function.has_word_version)
      for (Block& block : function.blocks)
        for (Instruction& instruction : block.instructions)
          instruction.handover.reset();
  }
}

} // namespace pcfc::machine
