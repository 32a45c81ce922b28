#include "lower/words.h"

#include "lower/liveness.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::lower {
namespace {

/// The size budget shared by the word versions of all functions outside loops. Most of those
/// functions run only a few times.
constexpr std::size_t most_outside_loops = 10'000;

/// The size of a deoptimisation point's test and jump. Each live register adds one store.
constexpr std::size_t deopt_size = 4;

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

/// The registers that are assumed small but get their values from outside the word version's own
/// arithmetic (from a call or a field, say), and so must be checked.
Registers incoming_numbers(const Function& function, const Instruction& instruction) {
  const auto* const arithmetic = instruction.as<Arithmetic>();
  const bool forces_word =
      instruction.is<Force>() && is_assumed_small(function.registers[instruction.operands[0]]);
  if ((arithmetic != nullptr && !is_power(arithmetic->op)) || forces_word)
    return {};
  Registers found = instruction.results;
  // The caller of a closure does not know which version it calls, so checks no argument.
  if (instruction.is<Enter>())
    found.append(function.parameters);
  llvm::erase_if(found, [&](RegisterId id) { return !is_assumed_small(function.registers[id]); });
  return found;
}

std::size_t add_word_version(const Program& program, Function& function, std::size_t limit) {
  const std::optional<std::size_t> size = plan_deopt_points(program, function, limit);
  function.has_word_version = size.has_value();
  if (!size)
    clear_deopt_points(function);
  return size.value_or(0);
}

/// Every use of an operator in the program, or nothing if the program has lazy numbers.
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

std::size_t size_in_word_version(const Instruction& instruction) {
  return instruction.deopt ? deopt_size + instruction.deopt->live.size() : 1;
}

std::optional<std::size_t> plan_deopt_points(const Program& program, Function& function,
                                             std::size_t limit) {
  Liveness liveness(function);
  std::size_t size = 0;
  for (const BlockId id : function.blocks.ids() | std::views::reverse) {
    Block& block = function.blocks[id];
    RegisterSet live = liveness.at_end(block);
    for (Instruction& instruction : llvm::reverse(block.instructions)) {
      // An incoming number is checked after its instruction, so `live` is the live-out set. After
      // an overflow the instruction is repeated, so that point needs the live-in set.
      if (Registers checked = incoming_numbers(function, instruction); !checked.empty())
        instruction.deopt = {std::move(checked), listed(live)};
      Liveness::step_back(instruction, live);
      if (may_overflow(program, function, instruction))
        instruction.deopt = {{}, listed(live)};
      size += size_in_word_version(instruction);
      if (size > limit)
        return std::nullopt;
    }
    liveness.finish_block(id, block, std::move(live));
  }
  return size;
}

void clear_deopt_points(Function& function) {
  for (Block& block : function.blocks)
    for (Instruction& instruction : block.instructions)
      instruction.deopt.reset();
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
  const auto on_integers = llvm::count_if(*operators, lrec::is_signed);
  const auto on_naturals =
      llvm::count_if(*operators, [](Operator op) { return !is_signed(op) && op != Operator::eq; });

  // An operator on naturals must convert signed words, and vice versa, so the majority decides.
  if (on_integers > 0)
    return on_integers > on_naturals ? Words::integer : Words::natural;
  // A literal from 2^63 to 2^64 is likely to be a modulus or a multiplier.
  const bool has_wide_literal = llvm::any_of(program.numbers, [](const support::Natural& number) {
    return number >= support::Natural(1) << 63 && number <= support::Natural(1) << 64;
  });
  return has_wide_literal ? Words::wide : Words::natural;
}

} // namespace pcfc::lower
