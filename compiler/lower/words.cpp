#include "lower/words.h"

#include "lower/liveness.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::lower {
namespace {

/// For the word versions of all the functions that are not in a loop. Most of those run only a few
/// times.
constexpr std::size_t most_outside_loops = 10'000;

/// The instructions of a check and a jump, before any register is stored.
constexpr std::size_t handover_size = 4;

bool may_overflow(const Program& program, const Function& function,
                  const Instruction& instruction) {
  if (const auto* const thunk = instruction.as<Allocate>())
    return program.shapes[thunk->shape].formula.valid() &&
           is_assumed_small(function.registers[instruction.results[0]]);
  if (instruction.is<Compute>())
    return true;
  const auto* const arithmetic = instruction.as<Arithmetic>();
  if (arithmetic == nullptr || is_comparison(arithmetic->op) || is_power(arithmetic->op))
    return false;
  return arithmetic->op == Operator::add || arithmetic->op == Operator::mul ||
         is_signed(arithmetic->op);
}

/// The numbers that come from elsewhere, and so may be big.
Registers arrivals(const Function& function, const Instruction& instruction) {
  const auto* const arithmetic = instruction.as<Arithmetic>();
  const bool forces_word =
      instruction.is<Force>() && is_assumed_small(function.registers[instruction.operands[0]]);
  if ((arithmetic != nullptr && !is_power(arithmetic->op)) || forces_word)
    return {};
  Registers found = instruction.results;
  // The caller of a closure does not know which version it calls.
  if (instruction.is<Enter>())
    found.append(function.parameters);
  llvm::erase_if(found, [&](RegisterId id) { return !is_assumed_small(function.registers[id]); });
  return found;
}

std::size_t add_word_version(const Program& program, Function& function, std::size_t limit) {
  const std::optional<std::size_t> size = plan_handovers(program, function, limit);
  function.has_word_version = size.has_value();
  if (!size)
    forget_handovers(function);
  return size.value_or(0);
}

/// Nothing if the program has lazy numbers.
std::optional<std::vector<Operator>> operators_of(const Program& program) {
  std::vector<Operator> operators;
  for (const Function& function : program.functions)
    for (const Block& block : function.blocks)
      for (const Instruction& instruction : block.instructions) {
        if (instruction.is<LazyNumber>())
          return std::nullopt;
        if (const auto* const arithmetic = instruction.as<Arithmetic>())
          operators.push_back(arithmetic->op);
      }
  for (const Formula& formula : program.formulas)
    for (const Formula::Step& step : formula.steps)
      if (const auto* const apply = std::get_if<Formula::Apply>(&step))
        operators.push_back(apply->op);
  return operators;
}

} // namespace

std::size_t word_size(const Instruction& instruction) {
  return instruction.handover ? handover_size + instruction.handover->live.size() : 1;
}

std::optional<std::size_t> plan_handovers(const Program& program, Function& function,
                                          std::size_t limit) {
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
      if (may_overflow(program, function, instruction))
        instruction.handover = {{}, listed(live)};
      size += word_size(instruction);
      if (size > limit)
        return std::nullopt;
    }
    liveness.finish_block(id, block, std::move(live));
  }
  return size;
}

void forget_handovers(Function& function) {
  for (Block& block : function.blocks)
    for (Instruction& instruction : block.instructions)
      instruction.handover.reset();
}

void add_word_versions(Program& program) {
  std::size_t budget = most_outside_loops;
  for (Function& function : program.functions) {
    if (function.heat == Heat::in_loop)
      add_word_version(program, function, largest_word_version);
    else if (function.heat == Heat::unknown)
      budget -= add_word_version(program, function, budget);
  }
}

Words choose_words(const Program& program) {
  const std::optional<std::vector<Operator>> operators = operators_of(program);
  if (!operators)
    return Words::natural;
  const auto on_integers = llvm::count_if(*operators, plain::is_signed);
  const auto on_naturals =
      llvm::count_if(*operators, [](Operator op) { return !is_signed(op) && op != Operator::eq; });

  // An operator of the other kind has to convert, so the majority decides.
  if (on_integers > 0)
    return on_integers > on_naturals ? Words::integer : Words::natural;
  // A literal from 2^63 to 2^64 is likely to be a modulus or a multiplier.
  const bool has_wide_literal = llvm::any_of(program.numbers, [](const support::Natural& number) {
    return number > largest_word && number - 1 <= UINT64_MAX;
  });
  return has_wide_literal ? Words::wide : Words::natural;
}

} // namespace pcfc::lower
