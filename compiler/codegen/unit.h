// The LLVM module of one program: its functions, its static objects and the calling convention.
#pragma once

#include "machine/code.h"
#include "runtime/layout.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/IR/IRBuilder.h>

#include "codegen/codegen.h"
#include "machine/words.h"
#include <array>
#include <cstdint>
#include <utility>

namespace pcfc::codegen {

using Builder = llvm::IRBuilder<>;
using Values = llvm::SmallVector<llvm::Value*, 4>;

/// See machine/words.h.
enum class Version : std::uint8_t { general, words };

/// Memory that cannot overlap. LLVM is told, so that it can keep each kind in registers.
enum class Memory : std::uint8_t { header, field, pools };

/// All our functions have the same parameters, so that any tail call is a jump. Arguments for which
/// there is no register go through a global buffer, and the callee takes them out at once.
class Unit {
public:
  Unit(const machine::Program& program, llvm::Module& module, const Options& options);

  [[nodiscard]] const machine::Program& program() const { return program_; }
  [[nodiscard]] llvm::Module& module() const { return module_; }
  [[nodiscard]] llvm::ConstantInt* word(std::uint64_t value) const;
  /// Which of the two forms in runtime/layout.h the small numbers have.
  [[nodiscard]] bool has_signed_words() const { return words_ == machine::Words::integer; }
  [[nodiscard]] bool has_wide_words() const { return words_ == machine::Words::wide; }
  [[nodiscard]] llvm::ConstantInt* small(std::uint64_t number) const;

  /// Declares the function, and adds it to `waiting` if it is new.
  llvm::Function* function(machine::FunctionId id, Version version);
  /// The version to call when the arguments may be anything, or are known to be words.
  llvm::Function* callee(machine::FunctionId id, Version caller);
  [[nodiscard]] llvm::Type* result_type(bool returns_pair) const;
  llvm::Function* add_function(const llvm::Twine& name, bool returns_pair);
  llvm::CallInst* call(Builder& builder, llvm::Value* callee, bool returns_pair,
                       llvm::ArrayRef<llvm::Value*> arguments);
  /// Makes `call` a jump.
  static void return_result_of(Builder& builder, llvm::CallInst* call);
  Values parameters(Builder& builder, llvm::Function* function, std::size_t count);

  llvm::CallInst* call_runtime(Builder& builder, llvm::StringRef name, llvm::Type* result,
                               llvm::ArrayRef<llvm::Value*> arguments);

  llvm::CallInst* call_operator(Builder& builder, machine::Operator op,
                                llvm::ArrayRef<llvm::Value*> operands);

  /// Also carries fields to and from the runtime, and registers to a general version.
  [[nodiscard]] llvm::Constant* buffer() const { return buffer_; }
  void write_buffer(Builder& builder, llvm::ArrayRef<llvm::Value*> values) const;
  Values read_buffer(Builder& builder, std::size_t count) const;
  /// Where a general version is to go on, or 0 for its start.
  [[nodiscard]] llvm::Constant* resume_point() const { return resume_point_; }
  /// The count of calls. Null unless the program counts its work.
  [[nodiscard]] llvm::Constant* calls() const { return calls_; }
  /// A variable of the runtime, of so many words.
  llvm::GlobalVariable* runtime_variable(llvm::StringRef name, std::size_t words);
  [[nodiscard]] llvm::Constant* pools() const { return pools_; }
  [[nodiscard]] llvm::GlobalVariable* shape_table() const { return shape_table_; }

  llvm::Value* load(Builder& builder, llvm::Value* address, Memory memory) const;
  void store(Builder& builder, llvm::Value* value, llvm::Value* address, Memory memory) const;

  llvm::Constant* number(machine::NumberId id);
  /// The address of a runtime::Format.
  llvm::Constant* format(lrec::FormatId id);
  llvm::Constant* static_object(machine::ShapeId id);
  static std::uint32_t shape_index(machine::ShapeId id);
  /// Few closures of one class are told apart by a switch, whose calls LLVM can inline.
  [[nodiscard]] bool dispatches_by_switch(machine::ClassId type) const;

  llvm::SmallVector<std::pair<machine::FunctionId, Version>> waiting;

private:
  llvm::FunctionType* signature(bool returns_pair) const;
  llvm::Function* runtime_function(llvm::StringRef name, llvm::Type* result,
                                   llvm::ArrayRef<llvm::Value*> arguments);
  llvm::GlobalVariable* add_variable(const llvm::Twine& name, llvm::Constant* contents);
  llvm::Constant* add_object(const llvm::Twine& name, llvm::ArrayRef<std::uint64_t> words,
                             std::uint64_t tag);

  const machine::Program& program_;
  llvm::Module& module_;
  llvm::IntegerType* word_type_;
  bool is_jitted_;
  machine::Words words_;
  std::size_t registers_ = 1;
  llvm::GlobalVariable* buffer_ = nullptr;
  llvm::GlobalVariable* resume_point_ = nullptr;
  llvm::GlobalVariable* calls_ = nullptr;
  llvm::GlobalVariable* pools_ = nullptr;
  llvm::GlobalVariable* shape_table_ = nullptr;
  std::array<llvm::MDNode*, 3> memory_tags_{};
  support::IdVector<machine::FunctionId, std::array<llvm::Function*, 2>> functions_;
  support::IdVector<machine::NumberId, llvm::Constant*> numbers_;
  support::IdVector<machine::ShapeId, llvm::Constant*> statics_;
};

/// How the runtime writes a number. With no scalar, it does not.
runtime::TypeKind kind_of(std::optional<support::Scalar> scalar);

/// A thunk keeps a word for its value.
inline std::uint32_t words_of(const machine::Shape& shape) {
  return 1 + std::max<std::uint32_t>(shape.fields, 1);
}

} // namespace pcfc::codegen
