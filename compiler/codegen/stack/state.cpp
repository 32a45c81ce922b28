#include "codegen/stack/state.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::codegen {

bool StackUnit::is_static(stack::RoutineId id) const {
  const stack::Routine& routine = program.routines[id];
  return routine.environment.empty() &&
         (!program.is_by_need || routine.is_definition || routine.role == stack::Role::abstraction);
}

Layout StackUnit::layout_of(stack::RoutineId id) const {
  const stack::Routine& routine = program.routines[id];
  const bool is_cell =
      program.is_by_need && routine.is_definition && routine.role != stack::Role::abstraction;
  return {runtime::fixed_shapes + id.index, words_for(routine.environment.size()),
          is_cell ? runtime::thunk_tag : runtime::object_tag};
}

StackState::StackState(const StackUnit& shared, llvm::Function* function)
    : builder(llvm::BasicBlock::Create(function->getContext(), "start", function)),
      heap(shared.unit, builder, shared.is_optimised && !function->hasOptNone()),
      now{builder.CreateIntToPtr(function->getArg(0), builder.getPtrTy(), "top"),
          function->getArg(1), function->getArg(2), function->getArg(3), function->getArg(4)},
      shared_(shared), unit_(shared.unit) {}

void StackState::count(std::uint64_t transitions) {
  now.steps = builder.CreateAdd(now.steps, unit_.word(transitions), "steps");
}

void StackState::push(llvm::Value* word) {
  now.top = builder.CreateGEP(builder.getInt64Ty(), now.top, builder.getInt64(-1), "top");
  unit_.store(builder, word, now.top, Memory::frame);
}

void StackState::push_frame(llvm::Value* routine, llvm::ArrayRef<llvm::Value*> environment) {
  for (llvm::Value* const term : llvm::reverse(environment))
    push(term);
  push(builder.CreatePtrToInt(routine, builder.getInt64Ty()));
}

llvm::Value* StackState::peek() {
  return unit_.load(builder, now.top, Memory::frame);
}

llvm::Value* StackState::pop() {
  llvm::Value* const word = peek();
  now.top = builder.CreateConstGEP1_64(builder.getInt64Ty(), now.top, 1, "top");
  return word;
}

Values StackState::pop_frame(std::size_t size) {
  pop();
  Values environment;
  while (environment.size() < size)
    environment.push_back(pop());
  return environment;
}

void StackState::jump(llvm::Value* routine, const Configuration& next) {
  Values registers{builder.CreatePtrToInt(next.top, builder.getInt64Ty()), next.steps, next.first,
                   next.second, next.form};
  for (llvm::Value*& value : registers)
    value = value != nullptr ? value : llvm::PoisonValue::get(builder.getInt64Ty());
  Unit::return_result_of(builder, unit_.call(builder, routine, registers));
}

void StackState::jump(llvm::Value* routine, llvm::Value* term) {
  jump(routine, {now.top, now.steps, term, nullptr, nullptr});
}

void StackState::give(Form form, llvm::Value* first, llvm::Value* second) {
  jump(builder.CreateIntToPtr(peek(), builder.getPtrTy()),
       {now.top, now.steps, first, second != nullptr ? second : unit_.word(0),
        unit_.word(static_cast<std::uint64_t>(form))});
}

void StackState::pass_on() {
  // Only an abstraction's own routine knows what to do with an argument.
  leave_if(builder.CreateICmpEQ(peek(), unit_.word(argument_mark)), Odds::even,
           [&] { jump(shared_.enter, now.first); });
  jump(builder.CreateIntToPtr(peek(), builder.getPtrTy()), now);
}

void StackState::leave_if(llvm::Value* condition, Odds odds, llvm::function_ref<void()> leave) {
  const Configuration before = now;
  heap.leave_if(condition, odds, leave);
  now = before;
}

llvm::Value* StackState::has_form(Form form) {
  return builder.CreateICmpEQ(now.form, unit_.word(static_cast<std::uint64_t>(form)));
}

// A term needs a cell if its shape has an UPDATE routine, which is kept in `borrowing_code`. Until
// the term is shared, `term` is the only pointer to it, so changing that pointer's tag is enough.
llvm::Value* StackState::share(llvm::Value* term) {
  if (!shared_.program.is_by_need)
    return term;
  const auto retag = [&] {
    llvm::Value* const header = heap.header(builder.CreateAnd(term, ~runtime::tag_mask), 0);
    return builder.CreateSelect(builder.CreateIsNull(heap.code_of(header, true)), term,
                                builder.CreateOr(term, runtime::thunk_tag));
  };
  return heap.value_if(heap.has_bits(term, runtime::object_tag), Odds::even, retag, term);
}

} // namespace pcfc::codegen
