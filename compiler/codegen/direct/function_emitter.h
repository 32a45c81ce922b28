// One version of one function, as LLVM IR.
#pragma once

#include "codegen/direct/unit.h"
#include "codegen/heap_code.h"
#include "lower/code.h"

namespace pcfc::codegen {

/// In a word version (lower/words.h), registers are SSA values. Deoptimisation can enter a general
/// version in the middle, so a general version keeps its registers in stack slots.
class FunctionEmitter {
public:
  FunctionEmitter(DirectUnit& unit, Forcers forcers, lower::FunctionId id, Version version);

  void emit_function();

private:
  using Instruction = lower::Instruction;
  using RegisterId = lower::RegisterId;
  using RegisterList = llvm::ArrayRef<RegisterId>;

  /// The closure or pair that was opened last. If it is shared, the `owed` fields have no reference
  /// of their own yet.
  struct Opened {
    llvm::Value* object = nullptr;
    llvm::Value* is_shared = nullptr;
    lower::Registers owed;
  };

  // Registers, blocks and deoptimisation (function_emitter.cpp)
  llvm::Value* get(RegisterId id);
  Values get(RegisterList list);
  void set(RegisterList list, llvm::ArrayRef<llvm::Value*> values);
  [[nodiscard]] bool is_small(RegisterId id) const;
  [[nodiscard]] Tags tags_of(RegisterId id) const;
  /// Whether any of the values is not a small number.
  llvm::Value* any_tagged(llvm::ArrayRef<llvm::Value*> values);
  void find_constants();
  void emit_start();
  void keep_block_short(const Instruction& next);
  void add_phis(llvm::BasicBlock* block, RegisterList list);
  void jump(lower::BlockId target, RegisterList parameters, llvm::ArrayRef<llvm::Value*> values);
  void emit_instruction(const Instruction& instruction);
  void deoptimize(const lower::DeoptPoint& deopt);
  void resume_here(const lower::DeoptPoint& deopt);

  // Numbers with no tag (wide_words.cpp)
  [[nodiscard]] bool is_wide(RegisterId id) const { return has_wide_words_ && is_small(id); }
  llvm::Value* box(llvm::Value* word);
  /// Gives `number` as an untagged word. Takes the reference to `number`, unless `is_borrowed`.
  llvm::Value* unbox(llvm::Value* number, bool is_borrowed);
  /// Whether any of the values is a thunk, or a number too big for a word version.
  llvm::Value* any_too_big(llvm::ArrayRef<llvm::Value*> values);
  /// The operands, each tagged or untagged as the matching parameter of `code` expects.
  Values get_for(RegisterList operands, const lower::Function& code, RegisterList parameters);
  /// The live registers as the general version expects them: tagged, and with their references.
  Values get_for_deopt(RegisterList live);
  /// For registers that are assumed small. The words are untagged if the program has wide words.
  Values get_words(RegisterList list);
  void set_word(RegisterId id, llvm::Value* word);
  void unbox_incoming(RegisterList list);

  // The fields of a shared object (late_copies.cpp)
  void open_late(Layout layout, const Instruction& instruction);
  [[nodiscard]] bool is_owed(RegisterId id) const { return llvm::is_contained(opened_.owed, id); }
  void cancel_copy(RegisterId field);
  [[nodiscard]] bool can_copies_wait(const Instruction& next) const;
  /// Makes the copies that are owed. `emit_owed_copies` does so only on a path that leaves.
  void settle_copies();
  void emit_owed_copies();
  /// The field's value, if the closure is shared and can be given it in place of a thunk. Otherwise
  /// the field as it is.
  llvm::Value* short_circuit(lower::Force force, RegisterId field);

  // Instructions (instructions.cpp)
  void emit_operation(const Instruction& instruction);
  /// Constant and Static emit nothing: find_constants has already set their results.
  static void emit(lower::Constant /*constant*/, const Instruction& /*instruction*/) {}
  static void emit(lower::Static /*object*/, const Instruction& /*instruction*/) {}
  void emit(lower::Allocate object, const Instruction& instruction);
  void emit(lower::Tie knot, const Instruction& instruction);
  void emit(lower::Enter enter, const Instruction& instruction);
  void emit(lower::MakePair pair, const Instruction& instruction);
  void emit(lower::Unpair pair, const Instruction& instruction);
  void emit(lower::Force force, const Instruction& instruction);
  void emit(lower::LoadField field, const Instruction& instruction);
  void emit(lower::ForceField field, const Instruction& instruction);
  void emit(lower::Arithmetic arithmetic, const Instruction& instruction);
  void emit(lower::Compute compute, const Instruction& instruction);
  void emit(lower::HasRoom test, const Instruction& instruction);
  void emit(lower::LazyNumber lazy, const Instruction& instruction);
  void emit(lower::Put put, const Instruction& instruction);
  void emit(lower::Call known, const Instruction& instruction);
  void emit(lower::CallClosure unknown, const Instruction& instruction);
  void emit(lower::Copy copy, const Instruction& instruction);
  void emit(lower::Erase erase, const Instruction& instruction);
  void emit(lower::Return leave, const Instruction& instruction);
  void emit(lower::Jump target, const Instruction& instruction);
  void emit(lower::Branch branch, const Instruction& instruction);
  void emit(lower::Diverge diverge, const Instruction& instruction);
  /// For a word version, when the operands and the result are all assumed small.
  void compute_on_words(const lower::Formula& formula, const Instruction& instruction);
  llvm::Value* address_of_field(std::uint32_t position, const Instruction& instruction);
  /// One bit tells: without bit 0 a number is small, and without bit 1 an object is not a thunk.
  llvm::Value* may_be_thunk(llvm::Value* value, lower::Content content);
  void borrow_if_shared(const lower::Shape& shape);
  void open(Layout layout, const Instruction& instruction);
  llvm::Value* call_runtime(llvm::StringRef name, const Instruction& instruction);
  /// Gives the call's result, or null after a tail call.
  llvm::Value* call(llvm::Value* callee, const Instruction& instruction) {
    return call(callee, instruction, get(instruction.operands));
  }
  llvm::Value* call(llvm::Value* callee, const Instruction& instruction, const Values& arguments);
  void receive(llvm::Value* returned, const Instruction& instruction);
  void loop_if_same_shape(lower::CallClosure unknown, const Instruction& instruction);
  /// The bits of a header that give the shape.
  llvm::Value* shape_bits(RegisterId closure);
  [[nodiscard]] llvm::ConstantInt* shape_bits(lower::ShapeId shape) const;
  void dispatch(lower::CallClosure unknown, const Instruction& instruction);

  DirectUnit& unit_;
  Forcers forcers_;
  lower::FunctionId id_;
  Version version_;
  const lower::Function& code_;
  llvm::Function* function_;
  Builder builder_;
  HeapCode heap_;
  /// SSA values in a word version. In a general version, stack slots or constants.
  support::IdVector<RegisterId, llvm::Value*> registers_;
  /// With wide words, the untagged value of each small register. Null for any other register.
  support::IdVector<RegisterId, llvm::Value*> untagged_;
  bool has_wide_words_;
  /// Untagged numbers have no reference count, so `copy` emits nothing for them. These are the
  /// copies skipped since the last instruction of another kind, for deoptimisation to make up.
  lower::Registers skipped_copies_;
  Opened opened_;
  /// `opened_` at the start of each block.
  support::IdVector<lower::BlockId, Opened> opened_at_;
  support::IdVector<lower::BlockId, llvm::BasicBlock*> blocks_;
  llvm::SwitchInst* resumptions_ = nullptr;
  /// The current deoptimisation point. Both versions number the points in code order, from 1.
  std::uint64_t deopt_index_ = 0;
  unsigned instructions_ = 0;
};

} // namespace pcfc::codegen
