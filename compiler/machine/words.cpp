#include "machine/words.h"

#include "machine/liveness.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::machine {
namespace {

/// LLVM's optimiser is worse than linear in the size of a function. This bounds the instructions
/// and the registers handed over, together.
constexpr std::size_t largest_word_version = 10'000;
/// The same for all the functions that are not in a loop. Most of those run only a few times.
constexpr std::size_t most_outside_loops = 10'000;

/// The instructions of a check and a jump, before any register is stored.
constexpr std::size_t handover_size = 4;

bool may_overflow(const Instruction& instruction) {
  const auto* const arithmetic = instruction.as<Arithmetic>();
  if (arithmetic == nullptr || is_comparison(arithmetic->op) || is_power(arithmetic->op))
    return false;
  return arithmetic->op == Operator::add || arithmetic->op == Operator::mul ||
         is_signed(arithmetic->op);
}

/// The numbers that come from elsewhere, and so may be big.
Registers arrivals(const Function& function, const Instruction& instruction) {
  const auto* const arithmetic = instruction.as<Arithmetic>();
  if (arithmetic != nullptr && !is_power(arithmetic->op))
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

/// The size of the word version, unless that is more than `limit`.
std::optional<std::size_t> plan_handovers(Function& function, std::size_t limit) {
  Liveness liveness(function);
  std::size_t size = 0;
  for (const BlockId id : function.blocks.ids() | std::views::reverse) {
    Block& block = function.blocks[id];
    RegisterSet live = liveness.at_end(block);
    for (Instruction& instruction : llvm::reverse(block.instructions)) {
      // An arrival is checked after its instruction, and an overflow goes back to before it.
      if (Registers checked = arrivals(function, instruction); !checked.empty())
        instruction.handover = {std::move(checked), listed(live)};
      Liveness::step_back(instruction, live);
      if (may_overflow(instruction))
        instruction.handover = {{}, listed(live)};
      size += instruction.handover ? handover_size + instruction.handover->live.size() : 1;
      if (size > limit)
        return std::nullopt;
    }
    liveness.finish_block(id, block, std::move(live));
  }
  return size;
}

std::size_t add_word_version(Function& function, std::size_t limit) {
  const std::optional<std::size_t> size = plan_handovers(function, limit);
  function.has_word_version = size.has_value();
  if (!size)
    for (Block& block : function.blocks)
      for (Instruction& instruction : block.instructions)
        instruction.handover.reset();
  return size.value_or(0);
}

} // namespace

void add_word_versions(Program& program) {
  std::size_t budget = most_outside_loops;
  for (Function& function : program.functions) {
    if (function.heat == Heat::in_loop)
      add_word_version(function, largest_word_version);
    else if (function.heat == Heat::unknown)
      budget -= add_word_version(function, budget);
  }
}

// An operator of the other kind has to convert, so the majority decides.
bool prefers_signed_words(const Program& program) {
  std::ptrdiff_t lead = 0;
  for (const Function& function : program.functions)
    for (const Block& block : function.blocks)
      for (const Instruction& instruction : block.instructions) {
        if (instruction.is<LazyNumber>())
          return false;
        const auto* const arithmetic = instruction.as<Arithmetic>();
        if (arithmetic != nullptr && arithmetic->op != Operator::eq)
          lead += is_signed(arithmetic->op) ? 1 : -1;
      }
  return lead > 0;
}

} // namespace pcfc::machine
