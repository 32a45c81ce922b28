#include "codegen/direct/function_emitter.h"

#include "lower/words.h"
#include "runtime/layout.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::codegen {

FunctionEmitter::FunctionEmitter(DirectUnit& unit, Forcers forcers, lower::FunctionId id,
                                 Version version)
    : unit_(unit), forcers_(forcers), id_(id), version_(version),
      code_(unit.program().functions[id]), function_(unit.function(id, version)),
      builder_(llvm::BasicBlock::Create(function_->getContext(), "start", function_)),
      heap_(unit, builder_, version == Version::words), registers_(code_.registers.size()),
      untagged_(code_.registers.size()),
      has_wide_words_(version == Version::words && unit.has_wide_words()),
      opened_at_(code_.blocks.size()) {}

void FunctionEmitter::emit_function() {
  if (unit_.debug() != nullptr)
    unit_.debug()->describe(function_, code_.name, code_.span);
  unit_.locate(builder_, code_.span);
  for (const lower::BlockId id : code_.blocks.ids()) {
    blocks_.add(heap_.add_block("L" + llvm::Twine(id.index)));
    if (version_ == Version::words)
      add_phis(blocks_[id], id.index == 0 ? code_.parameters : code_.blocks[id].parameters);
  }
  find_constants();
  emit_start();
  for (const lower::BlockId id : code_.blocks.ids()) {
    builder_.SetInsertPoint(blocks_[id]);
    opened_ = opened_at_[id];
    if (id.index == 0 && unit_.calls() != nullptr)
      builder_.CreateStore(
          builder_.CreateAdd(builder_.CreateLoad(builder_.getInt64Ty(), unit_.calls()),
                             unit_.word(1)),
          unit_.calls());
    for (const Instruction& instruction : code_.blocks[id].instructions)
      emit_instruction(instruction);
  }
}

void FunctionEmitter::add_phis(llvm::BasicBlock* block, RegisterList list) {
  // The caller of a closure does not know which version it calls, so passes tagged arguments.
  const bool has_tags = code_.is_entry && block == blocks_[{0}];
  for (const RegisterId id : list) {
    registers_[id] =
        llvm::PHINode::Create(builder_.getInt64Ty(), 2, code_.registers[id].name, block);
    if (is_wide(id) && !has_tags)
      untagged_[id] = registers_[id];
  }
}

void FunctionEmitter::find_constants() {
  for (const lower::Block& block : code_.blocks) {
    for (const Instruction& instruction : block.instructions) {
      if (const auto* const constant = instruction.as<lower::Constant>()) {
        registers_[instruction.results[0]] = unit_.number(constant->value);
        const support::Natural& value = unit_.program().numbers[constant->value];
        if (has_wide_words_ && value <= UINT64_MAX)
          untagged_[instruction.results[0]] = unit_.word(value.get_ui());
      } else if (const auto* const object = instruction.as<lower::Static>()) {
        registers_[instruction.results[0]] = unit_.static_object(unit_.layout_of(object->shape));
      }
    }
  }
}

void FunctionEmitter::emit_start() {
  const bool is_fallback = version_ == Version::general && code_.has_word_version;
  if (version_ == Version::general)
    for (const RegisterId id : code_.registers.ids())
      if (registers_[id] == nullptr)
        registers_[id] =
            builder_.CreateAlloca(builder_.getInt64Ty(), nullptr, code_.registers[id].name);
  if (is_fallback) {
    llvm::Value* const point = builder_.CreateLoad(builder_.getInt64Ty(), unit_.resume_point());
    builder_.CreateStore(unit_.word(0), unit_.resume_point());
    resumptions_ = builder_.CreateSwitch(point, heap_.add_block("called"));
    builder_.SetInsertPoint(resumptions_->getDefaultDest());
  }

  const Values arguments = unit_.parameters(builder_, function_, code_.parameters.size());
  if (is_fallback) {
    Values numbers;
    for (const auto [parameter, argument] : llvm::zip(code_.parameters, arguments))
      if (lower::is_assumed_small(code_.registers[parameter]))
        numbers.push_back(argument);
    llvm::BasicBlock* const big = heap_.add_block("big");
    llvm::BasicBlock* const small = heap_.add_block("small");
    builder_.CreateCondBr(any_too_big(numbers), big, small);
    builder_.SetInsertPoint(small);
    Values words = arguments;
    for (auto [parameter, word] : llvm::zip(code_.parameters, words))
      if (unit_.has_wide_words() && lower::is_assumed_small(code_.registers[parameter]))
        word = unbox(word, /*is_borrowed=*/false);
    Unit::return_result_of(
        builder_, unit_.call(builder_, unit_.function(id_, Version::words), words, code_.results));
    builder_.SetInsertPoint(big);
  }
  jump({0}, code_.parameters, arguments);
}

void FunctionEmitter::jump(lower::BlockId target, RegisterList parameters,
                           llvm::ArrayRef<llvm::Value*> values) {
  if (version_ == Version::general)
    set(parameters, values);
  else
    for (const auto [parameter, value] : llvm::zip(parameters, values))
      llvm::cast<llvm::PHINode>(registers_[parameter])
          ->addIncoming(value, builder_.GetInsertBlock());
  builder_.CreateBr(blocks_[target]);
}

void FunctionEmitter::emit_instruction(const Instruction& instruction) {
  unit_.locate(builder_, instruction.span);
  if (version_ == Version::general)
    keep_block_short(instruction);
  const auto& deopt = instruction.deopt;
  if (deopt)
    ++deopt_index_;
  if (deopt && deopt->checked.empty() && version_ == Version::general)
    resume_here(*deopt);
  if (!can_copies_wait(instruction))
    settle_copies();
  emit_operation(instruction);
  if (!instruction.is<lower::Copy>())
    skipped_copies_.clear();
  if (!deopt || deopt->checked.empty())
    return;
  if (version_ == Version::general) {
    resume_here(*deopt);
  } else if (untagged_[deopt->checked.front()] == nullptr) {
    heap_.leave_if(any_too_big(get(deopt->checked)), Odds::unlikely, [&] { deoptimize(*deopt); });
    unbox_incoming(deopt->checked);
  }
}

// LLVM's FastISel cannot compile a return in our calling convention, and leaves the whole block to
// SelectionDAG, which takes more than linear time in the length of a block.
void FunctionEmitter::keep_block_short(const Instruction& next) {
  constexpr unsigned longest_block = 64;
  if (next.is_tail || next.is<lower::Return>() || ++instructions_ % longest_block == 0) {
    llvm::BasicBlock* const rest = heap_.add_block("rest");
    builder_.CreateBr(rest);
    builder_.SetInsertPoint(rest);
  }
}

void FunctionEmitter::deoptimize(const lower::DeoptPoint& deopt) {
  emit_owed_copies();
  unit_.write_buffer(builder_, get_for_deopt(deopt.live));
  builder_.CreateStore(unit_.word(deopt_index_), unit_.resume_point());
  llvm::CallInst* const general =
      unit_.call(builder_, unit_.function(id_, Version::general), {}, code_.results);
  general->addFnAttr(llvm::Attribute::Cold);
  Unit::return_result_of(builder_, general);
}

void FunctionEmitter::resume_here(const lower::DeoptPoint& deopt) {
  llvm::BasicBlock* const resume = heap_.add_block("resume");
  llvm::BasicBlock* const rest = heap_.add_block("rest");
  builder_.CreateBr(rest);
  resumptions_->addCase(unit_.word(deopt_index_), resume);
  builder_.SetInsertPoint(resume);
  set(deopt.live, unit_.read_buffer(builder_, deopt.live.size()));
  builder_.CreateBr(rest);
  builder_.SetInsertPoint(rest);
}

llvm::Value* FunctionEmitter::get(RegisterId id) {
  if (untagged_[id] != nullptr)
    return box(untagged_[id]);
  if (version_ == Version::words || llvm::isa<llvm::Constant>(registers_[id]))
    return registers_[id];
  return builder_.CreateLoad(builder_.getInt64Ty(), registers_[id]);
}

Values FunctionEmitter::get(RegisterList list) {
  Values values;
  for (const RegisterId id : list)
    values.push_back(get(id));
  return values;
}

void FunctionEmitter::set(RegisterList list, llvm::ArrayRef<llvm::Value*> values) {
  for (const auto [id, value] : llvm::zip_equal(list, values)) {
    if (version_ == Version::words) {
      registers_[id] = value;
      if (llvm::isa<llvm::Instruction>(value) && !value->hasName())
        value->setName(code_.registers[id].name);
    } else if (!llvm::isa<llvm::Constant>(registers_[id])) {
      builder_.CreateStore(value, registers_[id]);
    }
  }
}

bool FunctionEmitter::is_small(RegisterId id) const {
  return code_.registers[id].content == lower::Content::word ||
         (version_ == Version::words && lower::is_assumed_small(code_.registers[id]));
}

Tags FunctionEmitter::tags_of(RegisterId id) const {
  return {.may_be_small = code_.registers[id].content != lower::Content::object,
          .may_be_thunk = code_.registers[id].may_be_thunk};
}

llvm::Value* FunctionEmitter::any_tagged(llvm::ArrayRef<llvm::Value*> values) {
  llvm::Value* all = unit_.word(0);
  for (llvm::Value* const value : values)
    all = builder_.CreateOr(value, all);
  return heap_.has_bits(all, runtime::object_tag);
}

} // namespace pcfc::codegen
