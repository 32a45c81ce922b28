// The check that register code must pass after every pass.
#include "lower/passes.h"

#include "lower/liveness.h"
#include "support/failure.h"
#include "support/match.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include <map>
#include <optional>

namespace pcfc::lower {
namespace {

using support::OneOf;

class FunctionVerifier {
public:
  FunctionVerifier(const Program& program, const Function& function)
      : program_(program), function_(function), held_on_entry_(function.blocks.size()) {}

  void run() {
    for (const BlockId block : function_.blocks.ids())
      check_shape(block);
    check_assignments();
    for (const RegisterId parameter : function_.parameters)
      require(function_.registers[parameter].content != Content::word,
              "a parameter is known to be small, but only a word version may assume that");
    if (!program_.has_counts)
      return;
    // Jumps go forward, so a block comes after all its predecessors.
    held_on_entry_[{0}].emplace();
    for (const BlockId block : function_.blocks.ids())
      if (held_on_entry_[block])
        check_counts(block);
  }

private:
  /// The references that the function holds, by register. No entry is 0.
  using Held = std::map<RegisterId, int>;

  void require(bool holds, std::string_view problem) const {
    if (!holds)
      support::bug(fmt::format("invalid register code in `{}`: {}", function_.name, problem));
  }

  [[nodiscard]] const Registers& parameters_of(BlockId block) const {
    return block.index == 0 ? function_.parameters : function_.blocks[block].parameters;
  }

  void check_shape(BlockId id) const {
    const std::vector<Instruction>& instructions = function_.blocks[id].instructions;
    require(!instructions.empty(), "a block is empty");
    require(id.index > 0 || instructions.front().is<Enter>() == function_.is_entry,
            "the code of a closure or a thunk, and no other, starts with `enter`");
    for (const Instruction& instruction : instructions) {
      require(instruction.ends_block() == (&instruction == &instructions.back()),
              "control leaves a block at its last instruction, and nowhere else");
      require(instruction.operands.size() ==
                  operands_wanted(instruction).value_or(instruction.operands.size()),
              "an instruction has the wrong number of operands");
    }
    for (const BlockId target : instructions.back().targets())
      require(target > id, "a jump goes backward");
  }

  /// The number of operands that the instruction needs, or nothing if that number is not fixed.
  [[nodiscard]] std::optional<std::size_t> operands_wanted(const Instruction& instruction) const {
    using Count = std::optional<std::size_t>;
    return support::match(
        instruction.operation,
        [](OneOf<Constant, Static, HasRoom, Diverge> auto) -> Count { return 0; },
        [](OneOf<Tie, Enter, Unpair, Force, LoadField, ForceField, LazyNumber, Put, Copy, Erase,
                 Branch> auto) -> Count { return 1; },
        [](OneOf<MakePair, Arithmetic> auto) -> Count { return 2; },
        [&](Allocate object) -> Count { return program_.shapes[object.shape].fields; },
        [&](Call call) -> Count { return program_.functions[call.callee].parameters.size(); },
        [&](Jump jump) -> Count { return function_.blocks[jump.target].parameters.size(); },
        [&](Return) -> Count { return function_.results; },
        [&](Compute compute) -> Count {
          return llvm::count_if(program_.formulas[compute.formula].steps,
                                [](const Formula::Step& step) {
                                  return std::holds_alternative<Formula::Field>(step);
                                });
        },
        [](CallClosure) { return Count(); });
  }

  /// Static single assignment: a register has one assignment, which comes before every use.
  void check_assignments() const {
    support::IdVector<RegisterId, bool> is_assigned(function_.registers.size());
    const auto assign = [&](const Registers& registers) {
      for (const RegisterId id : registers) {
        require(!is_assigned[id], "a register is assigned twice");
        is_assigned[id] = true;
      }
    };
    Liveness liveness(function_);
    for (const BlockId id : function_.blocks.ids() | std::views::reverse) {
      const Block& block = function_.blocks[id];
      RegisterSet live = liveness.at_end(block);
      for (const Instruction& instruction : llvm::reverse(block.instructions)) {
        assign(instruction.results);
        Liveness::step_back(instruction, live);
      }
      assign(parameters_of(id));
      liveness.finish_block(id, block, std::move(live));
    }
    for (const unsigned index : liveness.at_start({0}))
      require(llvm::is_contained(function_.parameters, RegisterId{index}),
              "a register is used before it is assigned");
  }

  void check_counts(BlockId id) {
    Held held = *std::exchange(held_on_entry_[id], std::nullopt);
    const auto gain = [&](const Registers& registers) {
      for (const RegisterId each : registers)
        if (!function_.registers[each].is_borrowed)
          adjust(held, each, +1);
    };
    gain(parameters_of(id));
    for (const Instruction& instruction : function_.blocks[id].instructions) {
      for (const RegisterId operand : instruction.operands)
        require(!function_.registers[operand].holds_count() || held.contains(operand),
                "a register is used after its last reference has gone");
      for (const auto [position, operand] : llvm::enumerate(instruction.operands))
        adjust(held, operand, change(instruction, position));
      gain(instruction.results);
    }

    const auto targets = function_.blocks[id].instructions.back().targets();
    require(!targets.empty() || held.empty(), "a reference is never given away or erased");
    for (const BlockId target : targets) {
      require(held_on_entry_[target].value_or(held) == held,
              "two paths come to a block with different references");
      held_on_entry_[target] = held;
    }
  }

  void adjust(Held& held, RegisterId id, int amount) const {
    if (function_.registers[id].content == Content::word)
      return;
    const int count = held[id] += amount;
    require(count >= 0, "a reference is given away twice");
    if (count == 0)
      held.erase(id);
  }

  /// The change in the number of references that the function holds to the operand at `position`.
  [[nodiscard]] int change(const Instruction& instruction, std::size_t position) const {
    constexpr int takes = -1;
    constexpr int borrows = 0;
    return support::match(
        instruction.operation, [](Copy) { return +1; },
        [&](OneOf<Branch, LoadField, ForceField> auto) { return borrows; },
        [&](Call call) {
          const Function& callee = program_.functions[call.callee];
          return callee.registers[callee.parameters[position]].is_borrowed ? borrows : takes;
        },
        [&](CallClosure call) { return position == 0 && call.borrows_closure ? borrows : takes; },
        [&](OneOf<Enter, Unpair, Force> auto) {
          const bool is_lent = function_.registers[instruction.operands[0]].is_borrowed;
          return is_lent && !instruction.is_tail ? borrows : takes;
        },
        [&](OneOf<Constant, Static, Allocate, Tie, MakePair, Arithmetic, Compute, HasRoom,
                  LazyNumber, Put, Erase, Return, Jump, Diverge> auto) { return takes; });
  }

  const Program& program_;
  const Function& function_;
  support::IdVector<BlockId, std::optional<Held>> held_on_entry_;
};

} // namespace

void verify(const Program& program) {
  for (const Function& function : program.functions)
    FunctionVerifier(program, function).run();
}

} // namespace pcfc::lower
