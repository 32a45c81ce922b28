// Short-circuiting: when a closure forces one of its fields, the value replaces the thunk in the
// field. Later calls then follow one pointer less, and the thunk is freed.
//
//   borrowed lazy left = enter self; …; borrowed v = force left
// becomes
//   …; borrowed v = force-field 0 self
//
// The closure may be called again while its code runs, and free the thunk. So the code keeps no
// borrowed pointer to the thunk: it loads the field afresh for each other use.
//
// Code that takes its closure holds no pointer to it while a thunk runs. So that code only marks
// its forces, and replaces a thunk that has run before, if it finds the closure shared.
//
// Requires: the `counts` pass.
//
// Divergence is kept: a field is forced just where it was forced before.
#include "lower/passes.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace pcfc::lower {
namespace {

/// The position in the closure of each chosen field's register.
using Fields = llvm::SmallDenseMap<RegisterId, std::uint32_t>;

bool is_borrowing_force(const Instruction& instruction) {
  return instruction.is<Force>() && !instruction.is_tail;
}

/// The fields that are often thunks and that `code` forces, less those that it lends to a callee.
Fields choose_fields(const Program& program, const Function& code) {
  llvm::SmallDenseSet<RegisterId> forced;
  llvm::SmallDenseSet<RegisterId> lent;
  for (const Block& block : code.blocks) {
    for (const Instruction& instruction : block.instructions) {
      if (instruction.is<Force>())
        forced.insert(instruction.operands[0]);
      if (const auto* const call = instruction.as<Call>()) {
        const Function& callee = program.functions[call->callee];
        for (const auto [operand, parameter] : llvm::zip(instruction.operands, callee.parameters))
          if (callee.registers[parameter].is_borrowed)
            lent.insert(operand);
      }
    }
  }
  Fields fields;
  for (const auto [position, field] : llvm::enumerate(code.blocks[{0}].instructions[0].results))
    if (code.registers[field].is_often_thunk && forced.contains(field) && !lent.contains(field))
      fields[field] = position;
  return fields;
}

void rewrite(Function& code, Block& block, const Fields& fields) {
  const RegisterId closure = code.parameters[0];
  // The fields that have been loaded for the copies in front of the current instruction.
  llvm::SmallDenseMap<RegisterId, RegisterId> loaded;
  for (Instruction& instruction : std::exchange(block.instructions, {})) {
    if (is_borrowing_force(instruction) && fields.contains(instruction.operands[0])) {
      instruction.operation = ForceField{fields.lookup(instruction.operands[0])};
      instruction.operands = {closure};
    }
    for (RegisterId& operand : instruction.operands) {
      if (!fields.contains(operand))
        continue;
      if (!loaded.contains(operand)) {
        loaded[operand] = code.registers.add(Register(code.registers[operand]));
        block.instructions.push_back({.operation = LoadField{fields.lookup(operand)},
                                      .results = {loaded[operand]},
                                      .operands = {closure},
                                      .span = instruction.span});
      }
      operand = loaded[operand];
    }
    if (!instruction.is<Copy>())
      loaded.clear();
    block.instructions.push_back(std::move(instruction));
  }
}

void mark_forces(Function& code, const Fields& fields) {
  for (Block& block : code.blocks)
    for (Instruction& instruction : block.instructions)
      if (instruction.is<Force>() && fields.contains(instruction.operands[0]))
        instruction.operation = Force{fields.lookup(instruction.operands[0])};
}

} // namespace

void short_circuit_fields(Program& program) {
  for (const Shape& shape : program.shapes) {
    if (shape.kind != ShapeKind::closure)
      continue;
    std::optional<Fields> in_borrowed;
    if (shape.borrowing_code.valid()) {
      Function& code = program.functions[shape.borrowing_code];
      in_borrowed = choose_fields(program, code);
      for (Block& block : code.blocks)
        rewrite(code, block, *in_borrowed);
    }
    // The borrowing code may hold the thunk of any field that it has not chosen. Both codes are
    // versions of one function, so they have the same registers.
    if (shape.code.valid()) {
      Function& code = program.functions[shape.code];
      mark_forces(code, in_borrowed.value_or(choose_fields(program, code)));
    }
  }
}

} // namespace pcfc::lower
