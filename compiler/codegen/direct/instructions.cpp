// The LLVM IR of each instruction of register code.
#include "codegen/direct/function_emitter.h"

#include "codegen/direct/double_words.h"
#include "codegen/direct/word_arithmetic.h"
#include "runtime/layout.h"
#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

#include <array>

namespace pcfc::codegen {

void FunctionEmitter::emit_operation(const Instruction& instruction) {
  std::visit([&](auto operation) { emit(operation, instruction); }, instruction.operation);
}

void FunctionEmitter::emit(lower::Allocate object, const Instruction& instruction) {
  const lower::FormulaId formula = unit_.program().shapes[object.shape].formula;
  if (formula.valid() && is_small(instruction.results[0])) {
    compute_on_words(unit_.program().formulas[formula], instruction);
    return;
  }
  const Values fields = get(instruction.operands);
  const auto allocate = [&] { return heap_.allocate(unit_.layout_of(object.shape), fields); };
  if (!formula.valid()) {
    set(instruction.results, allocate());
    return;
  }
  Values unknown;
  for (const auto [operand, field] : llvm::zip(instruction.operands, fields))
    if (!is_small(operand) || has_wide_words_)
      unknown.push_back(field);
  const auto compute = [&](GiveUpIf give_up_if) {
    give_up_if(any_tagged(unknown));
    return tagged_formula(builder_, unit_, heap_, unit_.program().formulas[formula], fields,
                          give_up_if);
  };
  set(instruction.results, heap_.attempt(compute, allocate));
}

void FunctionEmitter::emit(lower::Tie knot, const Instruction& instruction) {
  set(instruction.results, unit_.call_runtime(builder_, "pcf_tie", builder_.getInt64Ty(),
                                              {unit_.word(unit_.layout_of(knot.shape).shape),
                                               get(instruction.operands[0])}));
}

void FunctionEmitter::emit(lower::Enter enter, const Instruction& instruction) {
  const Layout layout = unit_.layout_of(enter.shape);
  if (layout.tag == runtime::thunk_tag) {
    set(instruction.results,
        heap_.start(get(instruction.operands[0]), layout, instruction.results.size()));
    return;
  }
  borrow_if_shared(unit_.program().shapes[enter.shape]);
  open(layout, instruction);
}

// The borrowing code changes no count, and short-circuits each thunk as soon as it has run.
void FunctionEmitter::borrow_if_shared(const lower::Shape& shape) {
  const RegisterList arguments = RegisterList(code_.parameters).drop_front();
  if (version_ == Version::general || id_ != shape.code || !shape.borrowing_code.valid() ||
      shape.is_static() || !lower::spares_other_owners(unit_.program(), code_, arguments))
    return;
  llvm::Value* const closure = get(code_.parameters[0]);
  llvm::Value* const must_open = builder_.CreateOr(
      heap_.is_unique(heap_.header(closure, runtime::object_tag)), any_tagged(get(arguments)));
  heap_.leave_if(builder_.CreateNot(must_open), Odds::even, [&] {
    heap_.erase(closure, {.may_be_small = false, .may_be_thunk = false});
    Unit::return_result_of(builder_,
                           unit_.call(builder_, unit_.callee(shape.borrowing_code, version_),
                                      get(code_.parameters), code_.results));
  });
}

void FunctionEmitter::emit(lower::MakePair /*pair*/, const Instruction& instruction) {
  set(instruction.results, heap_.allocate(pair_layout, get(instruction.operands)));
}

void FunctionEmitter::emit(lower::Unpair /*pair*/, const Instruction& instruction) {
  open(pair_layout, instruction);
}

void FunctionEmitter::open(Layout layout, const Instruction& instruction) {
  const RegisterId object = instruction.operands[0];
  if (code_.registers[object].is_borrowed) {
    set(instruction.results, heap_.peek(get(object), layout, instruction.results.size()));
    return;
  }
  if (version_ == Version::words && heap_.is_pooled(layout) && !instruction.results.empty()) {
    open_late(layout, instruction);
    return;
  }
  llvm::SmallVector<Tags> fields;
  for (const RegisterId result : instruction.results)
    fields.push_back(tags_of(result));
  set(instruction.results, heap_.open(get(object), layout, fields));
}

void FunctionEmitter::emit(lower::Force force, const Instruction& instruction) {
  const lower::Register& operand = code_.registers[instruction.operands[0]];
  const bool borrows = operand.is_borrowed && !instruction.is_tail;
  llvm::Function* const forcer = borrows ? forcers_.borrowing : forcers_.taking;
  if (version_ == Version::general) {
    receive(call(forcer, instruction), instruction);
    return;
  }
  if (is_small(instruction.operands[0])) {
    if (instruction.is_tail) {
      settle_copies();
      builder_.CreateRet(get(instruction.operands[0]));
    } else {
      registers_[instruction.results[0]] = registers_[instruction.operands[0]];
      untagged_[instruction.results[0]] = untagged_[instruction.operands[0]];
    }
    return;
  }
  llvm::Value* const value = short_circuit(force, instruction.operands[0]);
  const llvm::SaveAndRestore for_this_force(registers_[instruction.operands[0]], value);
  settle_copies();
  llvm::Value* const is_lazy = may_be_thunk(value, operand.content);
  if (!instruction.is_tail) {
    const auto run = [&] { return call(forcer, instruction); };
    const auto read = [&] { return borrows ? heap_.value_or(value, run) : run(); };
    set(instruction.results, heap_.value_if(is_lazy, Odds::even, read, value));
    return;
  }
  llvm::BasicBlock* const lazy = heap_.add_block("lazy");
  llvm::BasicBlock* const ready = heap_.add_block("ready");
  heap_.branch(is_lazy, lazy, ready, Odds::even);
  builder_.SetInsertPoint(lazy);
  call(forcer, instruction);
  builder_.SetInsertPoint(ready);
  builder_.CreateRet(value);
}

llvm::Value* FunctionEmitter::may_be_thunk(llvm::Value* value, lower::Content content) {
  const bool is_number = content != lower::Content::object;
  return heap_.has_bits(value,
                        is_number ? runtime::object_tag : runtime::thunk_tag - runtime::object_tag);
}

llvm::Value* FunctionEmitter::address_of_field(std::uint32_t position,
                                               const Instruction& instruction) {
  return heap_.address(get(instruction.operands[0]), runtime::object_tag, 1 + position);
}

void FunctionEmitter::emit(lower::LoadField field, const Instruction& instruction) {
  set(instruction.results,
      unit_.load(builder_, address_of_field(field.position, instruction), Memory::field));
}

void FunctionEmitter::emit(lower::ForceField field, const Instruction& instruction) {
  llvm::Value* const address = address_of_field(field.position, instruction);
  llvm::Value* const value = unit_.load(builder_, address, Memory::field);
  const auto force = [&] {
    return call(forcers_.in_field, instruction,
                {builder_.CreatePtrToInt(address, builder_.getInt64Ty())});
  };
  const lower::Content content = code_.registers[instruction.results[0]].content;
  set(instruction.results, heap_.value_if(may_be_thunk(value, content), Odds::even, force, value));
}

void FunctionEmitter::emit(lower::Arithmetic arithmetic, const Instruction& instruction) {
  using lower::Formula;
  if (version_ == Version::general || is_power(arithmetic.op))
    set(instruction.results,
        unit_.call_operator(builder_, arithmetic.op, get(instruction.operands)));
  else
    compute_on_words({{Formula::Field{0}, Formula::Field{1}, Formula::Apply{arithmetic.op, 0, 1}}},
                     instruction);
}

void FunctionEmitter::emit(lower::Compute compute, const Instruction& instruction) {
  using lower::Formula;
  const Formula& formula = unit_.program().formulas[compute.formula];
  if (version_ == Version::words) {
    compute_on_words(formula, instruction);
    return;
  }
  Values values;
  for (const Formula::Step& step : formula.steps)
    values.push_back(support::match(
        step, [&](Formula::Field field) { return get(instruction.operands[field.index]); },
        [&](lower::Constant constant) -> llvm::Value* {
          if (unit_.program().numbers[constant.value] > lower::largest_word)
            heap_.copy(unit_.number(constant.value), {});
          return unit_.number(constant.value);
        },
        [&](Formula::Apply apply) -> llvm::Value* {
          return unit_.emit_step(builder_, apply, [&] {
            return unit_.call_operator(builder_, apply.op,
                                       {values[apply.left], values[apply.right]});
          });
        },
        [](Formula::Select) -> llvm::Value* { support::bug("a fused formula has a choice"); }));
  set(instruction.results, values.back());
}

void FunctionEmitter::compute_on_words(const lower::Formula& formula,
                                       const Instruction& instruction) {
  const auto compute = [&](GiveUpIf give_up_if) {
    const auto cannot_overflow = [](llvm::Value* /*condition*/) {};
    return (has_wide_words_ ? untagged_formula : tagged_formula)(
        builder_, unit_, heap_, formula, get_words(instruction.operands),
        instruction.deopt ? give_up_if : GiveUpIf(cannot_overflow));
  };
  const auto hand_over = [&]() -> llvm::Value* {
    deoptimize(instruction.deopt.value());
    return nullptr;
  };
  set_word(instruction.results[0], heap_.attempt(compute, hand_over));
}

void FunctionEmitter::emit(lower::HasRoom /*test*/, const Instruction& instruction) {
  llvm::Value* const frame =
      builder_.CreateIntrinsic(llvm::Intrinsic::addressofreturnaddress, builder_.getPtrTy(), {});
  llvm::Value* const mark =
      builder_.CreateLoad(builder_.getPtrTy(), unit_.runtime_variable("pcf_stack_mark", 1));
  llvm::Value* const is_deep =
      builder_.CreateIntrinsic(llvm::Intrinsic::expect, builder_.getInt1Ty(),
                               {builder_.CreateICmpULT(frame, mark), builder_.getFalse()});
  set_word(instruction.results[0], builder_.CreateSelect(is_deep, unit_.small(1), unit_.small(0)));
}

// A small number has no thunk under an S, so the word version does ordinary arithmetic on it.
void FunctionEmitter::emit(lower::LazyNumber lazy, const Instruction& instruction) {
  using lower::LazyOperator;
  constexpr std::array names{"pcf_successor", "pcf_succ", "pcf_peel", "pcf_finish"};
  const auto in_runtime = [&] {
    return call_runtime(names.at(static_cast<std::size_t>(lazy.op)), instruction);
  };
  if (version_ == Version::general) {
    set(instruction.results, in_runtime());
    return;
  }
  llvm::Value* const operand = get(instruction.operands[0]);
  const auto compute = [&](GiveUpIf give_up_if) {
    give_up_if(any_tagged(operand));
    return word_arithmetic(
        builder_, unit_,
        lazy.op == LazyOperator::peel ? lower::Operator::sub : lower::Operator::add, operand,
        unit_.small(lazy.op == LazyOperator::finish ? 0 : 1), give_up_if);
  };
  set(instruction.results, heap_.attempt(compute, in_runtime));
}

void FunctionEmitter::emit(lower::Put put, const Instruction& instruction) {
  set(instruction.results, unit_.call_runtime(builder_, "pcf_put", builder_.getInt64Ty(),
                                              {unit_.format(unit_.program().formats[put.format]),
                                               get(instruction.operands[0])}));
}

llvm::Value* FunctionEmitter::call_runtime(llvm::StringRef name, const Instruction& instruction) {
  return unit_.call_runtime(builder_, name, builder_.getInt64Ty(), get(instruction.operands));
}

llvm::Value* FunctionEmitter::call(llvm::Value* callee, const Instruction& instruction,
                                   const Values& arguments) {
  llvm::CallInst* const made =
      unit_.call(builder_, callee, arguments,
                 instruction.is_tail ? code_.results : instruction.results.size());
  if (!instruction.is_tail)
    return made;
  Unit::return_result_of(builder_, made);
  return nullptr;
}

void FunctionEmitter::receive(llvm::Value* returned, const Instruction& instruction) {
  if (!instruction.is_tail)
    set(instruction.results, unit_.results_of(builder_, returned, instruction.results.size()));
}

void FunctionEmitter::emit(lower::Call known, const Instruction& instruction) {
  const lower::Function& callee = unit_.program().functions[known.callee];
  const Values arguments = get_for(instruction.operands, callee, callee.parameters);
  if (instruction.is_tail && known.callee == id_ && version_ == Version::words)
    jump({0}, code_.parameters, arguments);
  else
    receive(call(unit_.callee(known.callee, version_), instruction, arguments), instruction);
}

// In a chain of closures, most links have the shape of the one before.
void FunctionEmitter::loop_if_same_shape(lower::CallClosure unknown,
                                         const Instruction& instruction) {
  if (version_ == Version::general || !instruction.is_tail || !code_.is_entry)
    return;
  const lower::ShapeId own = code_.blocks[{0}].instructions.front().as<lower::Enter>()->shape;
  const lower::Shape& shape = unit_.program().shapes[own];
  if (id_ != (unknown.borrows_closure ? shape.borrowing_code : shape.code) || shape.is_static() ||
      !llvm::is_contained(unit_.program().closures.lookup(unknown.type), own))
    return;
  heap_.leave_if(builder_.CreateICmpEQ(shape_bits(instruction.operands[0]), shape_bits(own)),
                 Odds::even, [&] { jump({0}, code_.parameters, get(instruction.operands)); });
}

llvm::Value* FunctionEmitter::shape_bits(RegisterId closure) {
  return builder_.CreateAnd(heap_.header(get(closure), runtime::object_tag), runtime::shape_mask);
}

llvm::ConstantInt* FunctionEmitter::shape_bits(lower::ShapeId shape) const {
  return unit_.word(runtime::fresh_header(unit_.layout_of(shape).shape));
}

void FunctionEmitter::emit(lower::CallClosure unknown, const Instruction& instruction) {
  loop_if_same_shape(unknown, instruction);
  if (unit_.dispatches_by_switch(unknown.type)) {
    dispatch(unknown, instruction);
    return;
  }
  llvm::Value* const header = heap_.header(get(instruction.operands[0]), runtime::object_tag);
  receive(call(heap_.code_of(header, unknown.borrows_closure), instruction), instruction);
}

void FunctionEmitter::dispatch(lower::CallClosure unknown, const Instruction& instruction) {
  llvm::Value* const shape = shape_bits(instruction.operands[0]);
  llvm::BasicBlock* const impossible = heap_.add_block("impossible");
  llvm::SwitchInst* const choice = builder_.CreateSwitch(shape, impossible);
  builder_.SetInsertPoint(impossible);
  builder_.CreateUnreachable();

  llvm::BasicBlock* const after = instruction.is_tail ? nullptr : heap_.add_block("returned");
  llvm::PHINode* const returned =
      after == nullptr
          ? nullptr
          : llvm::PHINode::Create(unit_.result_type(instruction.results.size()), 2, "", after);
  for (const lower::ShapeId id : unit_.program().closures.lookup(unknown.type)) {
    const lower::Shape& member = unit_.program().shapes[id];
    builder_.SetInsertPoint(heap_.add_block("closure"));
    choice->addCase(shape_bits(id), builder_.GetInsertBlock());
    llvm::Value* const value =
        call(unit_.callee(unknown.borrows_closure ? member.borrowing_code : member.code, version_),
             instruction);
    if (after != nullptr) {
      returned->addIncoming(value, builder_.GetInsertBlock());
      builder_.CreateBr(after);
    }
  }
  if (after != nullptr) {
    builder_.SetInsertPoint(after);
    receive(returned, instruction);
  }
}

void FunctionEmitter::emit(lower::Copy /*copy*/, const Instruction& instruction) {
  if (const RegisterId operand = instruction.operands[0]; !is_small(operand))
    heap_.copy(get(operand), tags_of(operand));
  else if (has_wide_words_)
    skipped_copies_.push_back(operand);
}

void FunctionEmitter::emit(lower::Erase /*erase*/, const Instruction& instruction) {
  if (const RegisterId operand = instruction.operands[0]; is_owed(operand))
    cancel_copy(operand);
  else if (!is_small(operand))
    heap_.erase(get(operand), tags_of(operand));
}

void FunctionEmitter::emit(lower::Return /*leave*/, const Instruction& instruction) {
  unit_.return_values(builder_, get(instruction.operands));
}

void FunctionEmitter::emit(lower::Jump target, const Instruction& instruction) {
  const lower::Registers& parameters = code_.blocks[target.target].parameters;
  jump(target.target, parameters, get_for(instruction.operands, code_, parameters));
}

void FunctionEmitter::emit(lower::Branch branch, const Instruction& instruction) {
  const RegisterId test = instruction.operands[0];
  opened_at_[branch.zero] = opened_at_[branch.positive] = opened_;
  builder_.CreateCondBr(builder_.CreateIsNull(is_wide(test) ? untagged_[test] : get(test)),
                        blocks_[branch.zero], blocks_[branch.positive]);
}

void FunctionEmitter::emit(lower::Diverge /*diverge*/, const Instruction& instruction) {
  unit_.report_loop(builder_, instruction.span);
}

} // namespace pcfc::codegen
