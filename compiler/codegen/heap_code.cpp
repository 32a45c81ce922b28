#include "codegen/heap_code.h"

#include "runtime/layout.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/IR/MDBuilder.h>

namespace pcfc::codegen {
namespace {

using runtime::one_reference;
using runtime::thunk_tag;

llvm::Value* shape_of(Builder& builder, llvm::Value* header) {
  return builder.CreateLShr(builder.CreateAnd(header, runtime::shape_mask), runtime::shape_shift);
}

/// Runs a shared or borrowed thunk, and stores the value in the thunk for later forces. `meanwhile`
/// is added to the header for as long as the thunk runs.
void update(Unit& unit, Builder& builder, HeapCode& heap, llvm::Value* thunk, llvm::Value* header,
            std::uint64_t meanwhile) {
  llvm::Value* const place = heap.address(thunk, thunk_tag, 0);
  unit.store(builder, builder.CreateAdd(header, unit.word(meanwhile)), place, Memory::header);
  llvm::Value* const value = unit.call(builder, heap.code_of(header, false), thunk);
  unit.store(builder, value, heap.address(thunk, thunk_tag, 1), Memory::field);
  llvm::Value* const later = heap.header(thunk, thunk_tag);
  unit.store(builder, builder.CreateAdd(later, unit.word(runtime::evaluated_bit - meanwhile)),
             place, Memory::header);
}

void return_unless_thunk(Unit& unit, Builder& builder, HeapCode& heap, llvm::Value* value) {
  heap.leave_if(
      builder.CreateICmpNE(builder.CreateAnd(value, runtime::tag_mask), unit.word(thunk_tag)),
      Odds::even, [&] { builder.CreateRet(value); });
}

llvm::Function* define_forcer(Unit& unit, bool is_borrowing, llvm::Constant* loop_messages) {
  const bool has_knots = loop_messages != nullptr;
  llvm::Function* const function = unit.add_function(is_borrowing ? "force.borrowed" : "force");
  function->addFnAttr(llvm::Attribute::NoInline);
  Builder builder(llvm::BasicBlock::Create(function->getContext(), "start", function));
  HeapCode heap(unit, builder, true);
  llvm::Value* const thunk = function->getArg(0);
  return_unless_thunk(unit, builder, heap, thunk);
  llvm::Value* const header = heap.header(thunk, thunk_tag);
  heap.if_else(builder.CreateNot(heap.has_bits(header, runtime::evaluated_bit)), Odds::even, [&] {
    // An unshared thunk cannot be forced again, so it frees itself and needs no update.
    if (!is_borrowing)
      heap.leave_if(heap.is_unique(header), Odds::even, [&] {
        Unit::return_result_of(builder, unit.call(builder, heap.code_of(header, false), thunk));
      });
    if (has_knots)
      heap.leave_if(heap.has_bits(header, runtime::running_bit), Odds::unlikely, [&] {
        llvm::Type* const pointer = builder.getPtrTy();
        llvm::Value* const entry =
            builder.CreateInBoundsGEP(pointer, loop_messages, shape_of(builder, header));
        unit.call_runtime(builder, "pcf_diverge", builder.getVoidTy(),
                          builder.CreateLoad(pointer, entry));
        builder.CreateUnreachable();
      });
    update(unit, builder, heap, thunk, header,
           (is_borrowing ? one_reference : 0) + (has_knots ? runtime::running_bit : 0));
  });
  llvm::Value* const value = unit.load(builder, heap.address(thunk, thunk_tag, 1), Memory::field);
  if (!is_borrowing) {
    heap.copy(value, {.may_be_thunk = false});
    heap.erase(thunk, {.may_be_small = false});
  }
  builder.CreateRet(value);
  return function;
}

llvm::Function* define_field_forcer(Unit& unit, llvm::Function* borrowing, bool may_run) {
  llvm::Function* const function = unit.add_function(may_run ? "force.field" : "update.field");
  function->addFnAttr(llvm::Attribute::NoInline);
  Builder builder(llvm::BasicBlock::Create(function->getContext(), "start", function));
  HeapCode heap(unit, builder, true);
  llvm::Value* const field = heap.address(function->getArg(0), 0, 0);
  llvm::Value* const thunk = unit.load(builder, field, Memory::field);
  return_unless_thunk(unit, builder, heap, thunk);
  if (!may_run)
    heap.leave_if(
        builder.CreateNot(heap.has_bits(heap.header(thunk, thunk_tag), runtime::evaluated_bit)),
        Odds::even, [&] { builder.CreateRet(thunk); });
  llvm::Value* const value = unit.call(builder, borrowing, thunk);
  heap.copy(value, {.may_be_thunk = false, .is_often_object = true});
  unit.store(builder, value, field, Memory::field);
  heap.erase(thunk, {.may_be_small = false});
  builder.CreateRet(value);
  return function;
}

} // namespace

Forcers define_forcers(Unit& unit, llvm::Constant* loop_messages) {
  llvm::Function* const taking = define_forcer(unit, false, loop_messages);
  llvm::Function* const borrowing = define_forcer(unit, true, loop_messages);
  return {taking, borrowing, define_field_forcer(unit, borrowing, /*may_run=*/true),
          define_field_forcer(unit, borrowing, /*may_run=*/false)};
}

HeapCode::HeapCode(Unit& unit, Builder& builder, bool in_line)
    : unit_(unit), builder_(builder), in_line_(in_line && runtime::largest_pooled_words > 0) {}

bool HeapCode::is_pooled(Layout layout) const {
  return in_line_ && layout.words <= runtime::largest_pooled_words;
}

llvm::Value* HeapCode::allocate(Layout layout, llvm::ArrayRef<llvm::Value*> fields) {
  llvm::Type* const word = builder_.getInt64Ty();
  if (!is_pooled(layout)) {
    unit_.write_buffer(builder_, fields);
    return builder_.CreateOr(
        unit_.call_runtime(builder_, "pcf_make", word, {unit_.word(layout.shape), unit_.buffer()}),
        layout.tag);
  }
  llvm::Value* const list = free_list(layout.words);
  llvm::Value* const head = unit_.load(builder_, list, Memory::pools);
  llvm::Value* const slot = value_if(
      builder_.CreateIsNull(head), Odds::unlikely,
      [&] { return unit_.call_runtime(builder_, "pcf_refill", word, unit_.word(layout.words)); },
      head);
  unit_.store(builder_, header(slot, 0), list, Memory::pools);
  llvm::Value* const allocated = unit_.load(builder_, unit_.pools(), Memory::pools);
  unit_.store(builder_, builder_.CreateAdd(allocated, unit_.word(1)), unit_.pools(), Memory::pools);
  unit_.store(builder_, unit_.word(runtime::fresh_header(layout.shape)), address(slot, 0, 0),
              Memory::header);
  for (const auto [index, field] : llvm::enumerate(fields))
    unit_.store(builder_, field, address(slot, 0, 1 + index), Memory::field);
  return builder_.CreateAdd(slot, unit_.word(layout.tag));
}

llvm::Value* HeapCode::free_list(std::uint32_t words) {
  return builder_.CreateConstGEP1_64(builder_.getInt64Ty(), unit_.pools(), 1 + words);
}

void HeapCode::recycle(llvm::Value* object, Layout layout) {
  llvm::Value* const list = free_list(layout.words);
  unit_.store(builder_, unit_.load(builder_, list, Memory::pools), address(object, layout.tag, 0),
              Memory::header);
  unit_.store(builder_, builder_.CreateSub(object, unit_.word(layout.tag)), list, Memory::pools);
}

Values HeapCode::peek(llvm::Value* object, Layout layout, std::size_t count) {
  Values fields;
  for (std::size_t index = 0; index < count; ++index)
    fields.push_back(unit_.load(builder_, address(object, layout.tag, 1 + index), Memory::field));
  return fields;
}

Values HeapCode::open(llvm::Value* object, Layout layout, llvm::ArrayRef<Tags> fields) {
  if (!is_pooled(layout)) {
    unit_.call_runtime(builder_, "pcf_open", builder_.getVoidTy(), {object, unit_.buffer()});
    return unit_.read_buffer(builder_, fields.size());
  }
  const Values values = peek(object, layout, fields.size());
  leave(object, layout, [&] {
    for (const auto [value, tags] : llvm::zip(values, fields))
      copy(value, tags);
  });
  return values;
}

llvm::Value* HeapCode::leave(llvm::Value* object, Layout layout,
                             llvm::function_ref<void()> if_shared) {
  llvm::Value* const old = header(object, layout.tag);
  llvm::Value* const unique = is_unique(old);
  const auto share = [&] {
    unit_.store(builder_, builder_.CreateSub(old, unit_.word(one_reference)),
                address(object, layout.tag, 0), Memory::header);
    if_shared();
  };
  if_else(unique, Odds::even, [&] { recycle(object, layout); }, share);
  return builder_.CreateNot(unique);
}

Values HeapCode::start(llvm::Value* thunk, Layout layout, std::size_t count) {
  if (!is_pooled(layout)) {
    unit_.call_runtime(builder_, "pcf_start", builder_.getVoidTy(), {thunk, unit_.buffer()});
    return unit_.read_buffer(builder_, count);
  }
  const Values values = peek(thunk, layout, count);
  if_else(is_unique(header(thunk, layout.tag)), Odds::even, [&] { recycle(thunk, layout); });
  return values;
}

llvm::Value* HeapCode::value_or(llvm::Value* object, Computation otherwise) {
  llvm::Value* const start = builder_.CreateAnd(object, ~runtime::tag_mask);
  return value_if(builder_.CreateNot(has_bits(header(start, 0), runtime::evaluated_bit)),
                  Odds::unlikely, otherwise,
                  [&] { return unit_.load(builder_, address(start, 0, 1), Memory::field); });
}

void HeapCode::with_header(llvm::Value* value, Tags tags,
                           llvm::function_ref<void(llvm::Value*)> work) {
  const auto at_header = [&] {
    work(tags.may_be_thunk ? address(builder_.CreateAnd(value, ~runtime::tag_mask), 0, 0)
                           : address(value, runtime::object_tag, 0));
  };
  if (tags.may_be_small)
    if_else(has_bits(value, runtime::object_tag),
            tags.is_often_object ? Odds::even : Odds::unlikely, at_header);
  else
    at_header();
}

void HeapCode::copy(llvm::Value* value, Tags tags) {
  if (!in_line_) {
    unit_.call_runtime(builder_, "pcf_retain", builder_.getVoidTy(), value);
    return;
  }
  with_header(value, tags, [&](llvm::Value* place) {
    llvm::Value* const old = unit_.load(builder_, place, Memory::header);
    unit_.store(builder_, builder_.CreateAdd(old, unit_.word(one_reference)), place,
                Memory::header);
  });
}

void HeapCode::erase(llvm::Value* value, Tags tags) {
  if (!in_line_) {
    unit_.call_runtime(builder_, "pcf_release", builder_.getVoidTy(), value);
    return;
  }
  with_header(value, tags, [&](llvm::Value* place) {
    llvm::Value* const old = unit_.load(builder_, place, Memory::header);
    if_else(
        is_unique(old), Odds::even,
        [&] { unit_.call_runtime(builder_, "pcf_free", builder_.getVoidTy(), value); },
        [&] {
          unit_.store(builder_, builder_.CreateSub(old, unit_.word(one_reference)), place,
                      Memory::header);
        });
  });
}

llvm::Value* HeapCode::address(llvm::Value* object, std::uint64_t tag, std::size_t index) {
  return builder_.CreateConstGEP1_64(builder_.getInt8Ty(),
                                     builder_.CreateIntToPtr(object, builder_.getPtrTy()),
                                     index * sizeof(runtime::Value) - tag);
}

llvm::Value* HeapCode::header(llvm::Value* object, std::uint64_t tag) {
  return unit_.load(builder_, address(object, tag, 0), Memory::header);
}

llvm::Value* HeapCode::is_unique(llvm::Value* header) {
  return builder_.CreateICmpULT(header, unit_.word(one_reference));
}

llvm::Value* HeapCode::has_bits(llvm::Value* value, std::uint64_t bits) {
  return builder_.CreateIsNotNull(builder_.CreateAnd(value, bits));
}

llvm::Value* HeapCode::code_of(llvm::Value* header, bool is_borrowing) {
  llvm::Value* const index = shape_of(builder_, header);
  llvm::GlobalVariable* const table = unit_.shape_table();
  return builder_.CreateLoad(
      builder_.getPtrTy(),
      builder_.CreateInBoundsGEP(table->getValueType(), table,
                                 {unit_.word(0), index, builder_.getInt32(is_borrowing ? 1 : 0)}));
}

llvm::BasicBlock* HeapCode::add_block(const llvm::Twine& name) {
  return llvm::BasicBlock::Create(builder_.getContext(), name,
                                  builder_.GetInsertBlock()->getParent());
}

void HeapCode::branch(llvm::Value* condition, llvm::BasicBlock* yes, llvm::BasicBlock* no,
                      Odds odds) {
  llvm::MDBuilder metadata(builder_.getContext());
  builder_.CreateCondBr(condition, yes, no,
                        odds == Odds::unlikely ? metadata.createUnlikelyBranchWeights() : nullptr);
}

void HeapCode::leave_if(llvm::Value* condition, Odds odds, llvm::function_ref<void()> leave) {
  llvm::BasicBlock* const yes = add_block("leave");
  llvm::BasicBlock* const no = add_block("stay");
  branch(condition, yes, no, odds);
  builder_.SetInsertPoint(yes);
  leave();
  builder_.SetInsertPoint(no);
}

void HeapCode::if_else(llvm::Value* condition, Odds odds, llvm::function_ref<void()> yes,
                       llvm::function_ref<void()> no) {
  llvm::BasicBlock* const then = add_block("then");
  llvm::BasicBlock* const otherwise = no ? add_block("else") : nullptr;
  llvm::BasicBlock* const after = add_block("after");
  branch(condition, then, no ? otherwise : after, odds);
  for (const auto& [block, work] : {std::pair(then, yes), {otherwise, no}}) {
    if (block != nullptr) {
      builder_.SetInsertPoint(block);
      work();
      builder_.CreateBr(after);
    }
  }
  builder_.SetInsertPoint(after);
}

llvm::Value* HeapCode::value_if(llvm::Value* condition, Odds odds, Computation yes,
                                Computation no) {
  llvm::SmallVector<std::pair<llvm::Value*, llvm::BasicBlock*>, 2> incoming;
  const auto compute = [&](Computation branch) {
    llvm::Value* const value = branch();
    incoming.emplace_back(value, builder_.GetInsertBlock());
  };
  if_else(condition, odds, [&] { compute(yes); }, [&] { compute(no); });
  llvm::PHINode* const merged = builder_.CreatePHI(incoming.front().first->getType(), 2);
  for (const auto& [value, block] : incoming)
    merged->addIncoming(value, block);
  return merged;
}

// Each condition has its own jump, so that the processor tests a flag as soon as it is set.
llvm::Value* HeapCode::attempt(llvm::function_ref<llvm::Value*(GiveUpIf)> usual,
                               Computation otherwise) {
  llvm::BasicBlock* given_up = nullptr;
  llvm::Value* const value = usual([&](llvm::Value* condition) {
    if (condition == builder_.getFalse())
      return;
    if (given_up == nullptr)
      given_up = add_block("given_up");
    llvm::BasicBlock* const next = add_block("next");
    branch(condition, given_up, next, Odds::unlikely);
    builder_.SetInsertPoint(next);
  });
  if (given_up == nullptr)
    return value;
  llvm::BasicBlock* const succeeded = builder_.GetInsertBlock();
  builder_.SetInsertPoint(given_up);
  llvm::Value* const other = otherwise();
  llvm::BasicBlock* const recovered = builder_.GetInsertBlock();
  builder_.SetInsertPoint(succeeded);
  if (other == nullptr)
    return value;

  llvm::BasicBlock* const after = add_block("after");
  builder_.CreateBr(after);
  builder_.SetInsertPoint(recovered);
  builder_.CreateBr(after);
  builder_.SetInsertPoint(after);
  llvm::PHINode* const merged = builder_.CreatePHI(value->getType(), 2);
  merged->addIncoming(value, succeeded);
  merged->addIncoming(other, recovered);
  return merged;
}

} // namespace pcfc::codegen
