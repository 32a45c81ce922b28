// One version of one function, as LLVM IR.
#pragma once

#include "codegen/debug_info.h"
#include "codegen/direct/unit.h"
#include "codegen/direct/word_arithmetic.h"
#include "codegen/heap_code.h"
#include "lower/code.h"

namespace pcfc::codegen {

/// In a word version registers are SSA values. A general version can be entered in the middle, so
/// it keeps them in its frame.
class FunctionEmitter {
public:
  /// `debug` may be null.
  FunctionEmitter(DirectUnit& unit, Forcers forcers, DebugInfo* debug, lower::FunctionId id,
                  Version version);

  void emit_function();

private:
  using Instruction = lower::Instruction;
  using RegisterId = lower::RegisterId;
  using RegisterList = llvm::ArrayRef<RegisterId>;

  // Registers, blocks and handovers (function_emitter.cpp)
  llvm::Value* get(RegisterId id);
  Values get(RegisterList list);
  void set(RegisterList list, llvm::ArrayRef<llvm::Value*> values);
  [[nodiscard]] bool is_small(RegisterId id) const;
  [[nodiscard]] Tags tags_of(RegisterId id) const;
  /// Whether any of the values is not a small number.
  llvm::Value* any_tagged(llvm::ArrayRef<llvm::Value*> values);
  void locate(support::Span span);
  void find_constants();
  void emit_start();
  void keep_block_short(const Instruction& next);
  void add_phis(llvm::BasicBlock* block, RegisterList list);
  void jump(lower::BlockId target, RegisterList parameters, llvm::ArrayRef<llvm::Value*> values);
  void emit_instruction(const Instruction& instruction);
  void hand_over_if(llvm::Value* condition, const lower::Handover& handover);
  void resume_here(const lower::Handover& handover);

  // Numbers with no tag (wide_words.cpp)
  [[nodiscard]] bool is_wide(RegisterId id) const { return has_wide_words_ && is_small(id); }
  llvm::Value* box(llvm::Value* word);
  /// Takes the number, unless it is borrowed.
  llvm::Value* unbox(llvm::Value* number, bool is_borrowed);
  /// Whether any of the values is more than a word version can hold.
  llvm::Value* any_too_big(llvm::ArrayRef<llvm::Value*> values);
  /// Each as `parameters` of a word version take it.
  Values get_for(RegisterList operands, const lower::Function& code, RegisterList parameters);
  /// The registers as the general version expects them, with their counts.
  Values get_for_handover(RegisterList live);
  /// For registers that the word version takes to be small.
  Values get_words(RegisterList list);
  void set_word(RegisterId id, llvm::Value* word);
  void unbox_arrivals(RegisterList list);

  // Instructions (instructions.cpp)
  void emit_operation(const Instruction& instruction);
  /// find_constants has set the registers of these two.
  static void emit(lower::Constant /*constant*/, const Instruction& /*instruction*/) {}
  static void emit(lower::Static /*object*/, const Instruction& /*instruction*/) {}
  void emit(lower::Allocate object, const Instruction& instruction);
  void emit(lower::Enter enter, const Instruction& instruction);
  void emit(lower::MakePair pair, const Instruction& instruction);
  void emit(lower::Unpair pair, const Instruction& instruction);
  void emit(lower::Force force, const Instruction& instruction);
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
  /// In a word version, where the operands and the result are all small.
  void compute_on_words(const lower::Formula& formula, const Instruction& instruction);
  void open(Layout layout, const Instruction& instruction);
  llvm::Value* call_runtime(llvm::StringRef name, const Instruction& instruction);
  /// Null after a tail call.
  llvm::Value* call(llvm::Value* callee, const Instruction& instruction) {
    return call(callee, instruction, get(instruction.operands));
  }
  llvm::Value* call(llvm::Value* callee, const Instruction& instruction, const Values& arguments);
  void receive(llvm::Value* returned, const Instruction& instruction);
  void dispatch(lower::CallClosure unknown, const Instruction& instruction);

  DirectUnit& unit_;
  Forcers forcers_;
  DebugInfo* debug_;
  lower::FunctionId id_;
  Version version_;
  const lower::Function& code_;
  llvm::Function* function_;
  Builder builder_;
  HeapCode heap_;
  /// Values in a word version, and slots of the frame in a general one.
  support::IdVector<RegisterId, llvm::Value*> registers_;
  /// With wide words, the numbers that have lost their tags. Null for any other register.
  support::IdVector<RegisterId, llvm::Value*> untagged_;
  bool has_wide_words_;
  /// The copies of such numbers since the last other instruction, which were left out.
  lower::Registers owed_copies_;
  support::IdVector<lower::BlockId, llvm::BasicBlock*> blocks_;
  llvm::SwitchInst* resumptions_ = nullptr;
  /// Both versions number the handovers in the order of the code, from 1.
  std::uint64_t handovers_ = 0;
  unsigned instructions_ = 0;
};

} // namespace pcfc::codegen
