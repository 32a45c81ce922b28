// Code for objects: allocation, counts and thunks, by the layout of runtime/layout.h.
#pragma once

#include "codegen/unit.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstdint>

namespace pcfc::codegen {

/// The functions that force a value.
struct Forcers {
  /// Takes the caller's reference.
  llvm::Function* taking;
  llvm::Function* borrowing;
  /// Is given the address of a field, and stores the value there. The result is borrowed.
  llvm::Function* in_field;
  /// The same, but a thunk that has yet to run stays in the field, and is the result.
  llvm::Function* if_evaluated;
};
/// A program with knots has `loop_messages`, one for each shape. Its forcers report a loop if a
/// thunk is forced while it runs.
Forcers define_forcers(Unit& unit, llvm::Constant* loop_messages);

/// What is known about a value's tag.
struct Tags {
  bool may_be_small = true;
  bool may_be_thunk = true;
  /// A branch hint. If false, a value that may be small is expected to be small.
  bool is_often_object = false;
};

/// Emits a jump that is seldom taken, out of a computation that `HeapCode::attempt` runs.
using GiveUpIf = llvm::function_ref<void(llvm::Value* condition)>;

enum class Odds : std::uint8_t { even, unlikely };

class HeapCode {
public:
  /// Unless `in_line`, the emitted code calls the runtime to allocate and to count references.
  HeapCode(Unit& unit, Builder& builder, bool in_line);

  /// Whether such an object is allocated and freed in line.
  [[nodiscard]] bool is_pooled(Layout layout) const;
  llvm::Value* allocate(Layout layout, llvm::ArrayRef<llvm::Value*> fields);
  /// The fields of an object that is borrowed.
  Values peek(llvm::Value* object, Layout layout, std::size_t count);
  /// Takes the object, and gives a reference to each field.
  Values open(llvm::Value* object, Layout layout, llvm::ArrayRef<Tags> fields);
  /// Takes a pooled object whose fields have been read, and says whether it was shared. If so, runs
  /// `if_shared`. If not, frees the object, and the references of its fields are the caller's.
  llvm::Value* leave(llvm::Value* object, Layout layout, llvm::function_ref<void()> if_shared);
  /// Moves the fields out of a thunk that starts to run, and frees the thunk unless it is shared.
  Values start(llvm::Value* thunk, Layout layout, std::size_t count);
  /// The value stored in `object` if it is an evaluated thunk, else `otherwise()`. Copies neither.
  llvm::Value* value_or(llvm::Value* object, llvm::function_ref<llvm::Value*()> otherwise);
  void copy(llvm::Value* value, Tags tags);
  void erase(llvm::Value* value, Tags tags);

  /// The word at `index`, where the header is word 0.
  llvm::Value* address(llvm::Value* object, std::uint64_t tag, std::size_t index);
  llvm::Value* header(llvm::Value* object, std::uint64_t tag);
  llvm::Value* is_unique(llvm::Value* header);
  llvm::Value* has_bits(llvm::Value* value, std::uint64_t bits);
  /// The `code` or the `borrowing_code` of the header's shape.
  llvm::Value* code_of(llvm::Value* header, bool is_borrowing);

  llvm::BasicBlock* add_block(const llvm::Twine& name);
  void branch(llvm::Value* condition, llvm::BasicBlock* yes, llvm::BasicBlock* no, Odds odds);
  void if_else(llvm::Value* condition, Odds odds, llvm::function_ref<void()> yes,
               llvm::function_ref<void()> no = nullptr);
  /// Emits `if (condition) leave()`, where `leave` must end its block, as a return does.
  void leave_if(llvm::Value* condition, Odds odds, llvm::function_ref<void()> leave);
  using Computation = llvm::function_ref<llvm::Value*()>;
  llvm::Value* value_if(llvm::Value* condition, Odds odds, Computation yes, Computation no);
  /// The result of `yes` if `condition` holds, else `otherwise`.
  llvm::Value* value_if(llvm::Value* condition, Odds odds, Computation yes,
                        llvm::Value* otherwise) {
    return value_if(condition, odds, yes, [&] { return otherwise; });
  }
  /// The result of `usual`, or of `otherwise` as soon as `usual` gives up. If `otherwise` ends its
  /// block, it gives null.
  llvm::Value* attempt(llvm::function_ref<llvm::Value*(GiveUpIf)> usual, Computation otherwise);

private:
  llvm::Value* free_list(std::uint32_t words);
  void recycle(llvm::Value* object, Layout layout);
  /// Runs `work` on the address of the value's header, unless the value is a small number.
  void with_header(llvm::Value* value, Tags tags, llvm::function_ref<void(llvm::Value*)> work);

  Unit& unit_;
  Builder& builder_;
  bool in_line_;
};

} // namespace pcfc::codegen
