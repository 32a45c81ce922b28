// Code for objects: allocation, counts and thunks, by the layout of runtime/layout.h.
#pragma once

#include "codegen/unit.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstdint>

namespace pcfc::codegen {

/// The functions that evaluate any value: one takes it, and one borrows it.
struct Forcers {
  llvm::Function* taking;
  llvm::Function* borrowing;
};
Forcers define_forcers(Unit& unit);

/// What is known about a value's tag.
struct Tags {
  bool may_be_small = true;
  bool may_be_thunk = true;
  /// Otherwise what may be small most likely is.
  bool is_often_object = false;
};

enum class Odds : std::uint8_t { even, unlikely };

class HeapCode {
public:
  /// Code that is not in line calls the runtime.
  HeapCode(Unit& unit, Builder& builder, bool in_line);

  llvm::Value* allocate(Layout layout, llvm::ArrayRef<llvm::Value*> fields);
  /// The fields of an object that is borrowed.
  Values peek(llvm::Value* object, Layout layout, std::size_t count);
  /// Takes the object, and gives a reference to each field.
  Values open(llvm::Value* object, Layout layout, llvm::ArrayRef<Tags> fields);
  /// Takes the fields out of a thunk that starts to run, and frees it if nothing waits for it.
  Values start(llvm::Value* thunk, Layout layout, std::size_t count);
  /// The value that an object holds, if it is a thunk that has been evaluated. It borrows both.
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
  /// `leave` must end its block. The code goes on where the condition is false.
  void leave_if(llvm::Value* condition, Odds odds, llvm::function_ref<void()> leave);
  using Computation = llvm::function_ref<llvm::Value*()>;
  llvm::Value* value_if(llvm::Value* condition, Odds odds, Computation yes, Computation no);
  /// `otherwise`, unless the condition holds and `yes` gives another value.
  llvm::Value* value_if(llvm::Value* condition, Odds odds, Computation yes,
                        llvm::Value* otherwise) {
    return value_if(condition, odds, yes, [&] { return otherwise; });
  }

private:
  [[nodiscard]] bool is_pooled(Layout layout) const;
  llvm::Value* free_list(std::uint32_t words);
  void recycle(llvm::Value* object, Layout layout);
  /// Runs `work` with the address of the value's header, if it has one.
  void with_header(llvm::Value* value, Tags tags, llvm::function_ref<void(llvm::Value*)> work);

  Unit& unit_;
  Builder& builder_;
  bool in_line_;
};

} // namespace pcfc::codegen
