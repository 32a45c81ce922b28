// Copy/erase fusion, or the drop specialisation of "Perceus: Garbage Free Reference Counting with
// Reuse". Opening a shared closure or pair copies each field, and a search of a tree then erases
// all but one. So a word version puts those copies off, past tests and arithmetic, and a copy that
// meets an erasure is never made.
//
// Meanwhile the object's other owner keeps the fields alive. So the copies are made before anything
// that may free an object or run other code. Nothing lives longer than it would have.
#include "codegen/direct/function_emitter.h"

#include "runtime/layout.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::codegen {

// A field that is assumed small has yet to be checked, so it is copied at once.
void FunctionEmitter::open_late(Layout layout, const Instruction& instruction) {
  llvm::Value* const object = get(instruction.operands[0]);
  set(instruction.results, heap_.peek(object, layout, instruction.results.size()));
  lower::Registers owed;
  llvm::Value* const is_shared = heap_.leave(object, layout, [&] {
    for (const RegisterId field : instruction.results) {
      if (is_small(field))
        heap_.copy(get(field), tags_of(field));
      else
        owed.push_back(field);
    }
  });
  opened_ = {object, is_shared, owed};
}

void FunctionEmitter::cancel_copy(RegisterId field) {
  llvm::erase(opened_.owed, field);
  heap_.if_else(builder_.CreateNot(opened_.is_shared), Odds::even,
                [&] { heap_.erase(get(field), tags_of(field)); });
}

bool FunctionEmitter::can_copies_wait(const Instruction& next) const {
  if (const auto* const arithmetic = next.as<lower::Arithmetic>())
    return !is_power(arithmetic->op);
  if (next.is<lower::Erase>())
    return is_small(next.operands[0]) || is_owed(next.operands[0]);
  // A force that may run code makes the copies itself, after it has short-circuited its operand.
  return next.is<lower::Constant>() || next.is<lower::Static>() || next.is<lower::Compute>() ||
         next.is<lower::Copy>() || next.is<lower::Branch>() || next.is<lower::Force>();
}

void FunctionEmitter::settle_copies() {
  emit_owed_copies();
  opened_ = {};
}

void FunctionEmitter::emit_owed_copies() {
  if (!opened_.owed.empty())
    heap_.if_else(opened_.is_shared, Odds::even, [&] {
      for (const RegisterId field : opened_.owed)
        heap_.copy(get(field), tags_of(field));
    });
}

// A thunk that has yet to run may free the closure, so only one that has its value is replaced.
llvm::Value* FunctionEmitter::short_circuit(lower::Force force, RegisterId field) {
  llvm::Value* const lazy = registers_[field];
  if (!force.field || !is_owed(field))
    return lazy;
  const auto replace = [&] {
    return unit_.call(builder_, forcers_.if_evaluated,
                      builder_.CreatePtrToInt(
                          heap_.address(opened_.object, runtime::object_tag, 1 + *force.field),
                          builder_.getInt64Ty()));
  };
  return heap_.value_if(
      builder_.CreateAnd(opened_.is_shared, may_be_thunk(lazy, code_.registers[field].content)),
      Odds::unlikely, replace, lazy);
}

} // namespace pcfc::codegen
