// The counts that lowering inserts must balance on every path.
#include "machine/lower.h"

#include "machine/print.h"
#include "unit/lrec/programs.h"
#include "unit/semantics/generator.h"

#include <gtest/gtest.h>

#include <map>

namespace pcfc::test {
namespace {

using machine::Instruction;
using machine::RegisterId;
/// The references that the function holds, by register.
using Held = std::map<RegisterId, int>;

machine::Program lowered(const std::string& text, machine::Options options = {}) {
  support::Diagnostics remarks;
  support::PassTimer timer;
  return machine::lower(read(text), options, remarks, timer);
}

/// Follows each path, and counts the ends at which references are left over or overspent.
struct Ledger {
  const machine::Program& program;
  const machine::Function& function;
  int faults = 0;

  void gain(Held& held, const machine::Registers& registers) const {
    for (const RegisterId id : registers)
      if (!function.registers[id].is_borrowed)
        ++held[id];
  }

  [[nodiscard]] bool takes(const Instruction& instruction, std::size_t position) const {
    if (const auto* const call = instruction.as<machine::Call>()) {
      const machine::Function& callee = program.functions[call->callee];
      return !callee.registers[callee.parameters[position]].is_borrowed;
    }
    if (const auto* const call = instruction.as<machine::CallClosure>())
      return position > 0 || !call->borrows_closure;
    const bool opens = instruction.is<machine::Enter>() || instruction.is<machine::Unpair>() ||
                       (instruction.is<machine::Force>() && !instruction.is_tail);
    return !instruction.is<machine::Branch>() && !instruction.is<machine::Copy>() &&
           !(opens && function.registers[instruction.operands[0]].is_borrowed);
  }

  [[nodiscard]] bool is_counted(RegisterId id) const {
    return function.registers[id].content != machine::Content::word;
  }

  void follow(machine::BlockId block, Held held) {
    gain(held, block.index == 0 ? function.parameters : function.blocks[block].parameters);
    for (const Instruction& instruction : function.blocks[block].instructions) {
      if (instruction.is<machine::Copy>())
        ++held[instruction.operands[0]];
      for (std::size_t position = 0; position < instruction.operands.size(); ++position)
        if (const RegisterId id = instruction.operands[position]; takes(instruction, position))
          faults += --held[id] < 0 && is_counted(id) ? 1 : 0;
      gain(held, instruction.results);
    }
    finish(function.blocks[block].instructions.back(), held);
  }

  void finish(const Instruction& last, const Held& held) {
    if (const auto* const jump = last.as<machine::Jump>()) {
      follow(jump->target, held);
    } else if (const auto* const branch = last.as<machine::Branch>()) {
      follow(branch->zero, held);
      follow(branch->positive, held);
    } else {
      for (const auto& [id, count] : held)
        faults += count != 0 && is_counted(id) ? 1 : 0;
    }
  }
};

int count_faults(const machine::Program& program) {
  int faults = 0;
  for (const machine::Function& function : program.functions) {
    Ledger ledger{program, function};
    ledger.follow({0}, {});
    faults += ledger.faults;
  }
  return faults;
}

TEST(Lower, CountsBalanceWithAnyPassOff) {
  const std::vector<std::string_view> passes = machine::pass_names();
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    Generator generator(seed, Generator::Terms::partial);
    const std::string text = generator.term(generator.type(2), 20);
    machine::Options options;
    if (seed % 2 == 1)
      options.disabled.emplace(passes[seed / 2 % passes.size()]);
    const machine::Program program = lowered(text, options);
    EXPECT_EQ(count_faults(program), 0) << machine::print(program);
  }
}

TEST(Lower, TheLedgerNoticesALostErasure) {
  machine::Program program = lowered(R"(\a b. erase a in b)");
  for (machine::Function& function : program.functions)
    for (machine::Block& block : function.blocks)
      std::erase_if(block.instructions,
                    [](const Instruction& it) { return it.is<machine::Erase>(); });
  EXPECT_GT(count_faults(program), 0);
}

TEST(Lower, ALetThatOnlyGivesTheResultNeedsNoThunk) {
  const machine::Program program =
      lowered(R"(\a b. let slow = pow b 9 in ifz a then slow else erase slow in 0)");
  EXPECT_TRUE(program.shapes.empty());
}

} // namespace
} // namespace pcfc::test
