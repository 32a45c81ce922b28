// The LLVM module of one program, for either back end: its static objects and the calling
// convention.
#pragma once

#include "codegen/codegen.h"
#include "lrec/format.h"
#include "runtime/layout.h"
#include "support/natural.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/IR/IRBuilder.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>

namespace pcfc::codegen {

using Builder = llvm::IRBuilder<>;
using Values = llvm::SmallVector<llvm::Value*, 4>;

/// Kinds of memory that never alias. TBAA metadata tells LLVM so, which saves reloads.
enum class Memory : std::uint8_t { header, field, pools, frame };

struct Layout {
  std::uint32_t shape;
  std::uint32_t words;
  std::uint64_t tag;
};

/// A thunk keeps a word for its value, even if it has no fields.
constexpr std::uint32_t words_for(std::size_t fields) {
  return 1 + std::max<std::uint32_t>(fields, 1);
}

constexpr Layout pair_layout{runtime::pair_shape, words_for(2), runtime::object_tag};

struct Sizes {
  /// The number of shapes, not counting runtime::fixed_shapes.
  std::size_t shapes = 0;
  /// The most parameters of any function, and the most words that go through the buffer.
  std::size_t parameters = 1;
  std::size_t buffer = 2;
};

/// All generated functions have the same parameter types, so any tail call can be a jump. Arguments
/// and results that do not fit in registers go through a global buffer, which is read at once.
class Unit {
public:
  Unit(llvm::Module& module, const Options& options, Sizes sizes);

  [[nodiscard]] llvm::Module& module() const { return module_; }
  [[nodiscard]] llvm::ConstantInt* word(std::uint64_t value) const;

  /// `results` counts the words that a function returns.
  [[nodiscard]] llvm::Type* result_type(std::size_t results) const;
  llvm::Function* add_function(const llvm::Twine& name, std::size_t results = 1);
  llvm::CallInst* call(Builder& builder, llvm::Value* callee,
                       llvm::ArrayRef<llvm::Value*> arguments, std::size_t results = 1);
  void return_values(Builder& builder, llvm::ArrayRef<llvm::Value*> values) const;
  /// The words that a call has just returned.
  Values results_of(Builder& builder, llvm::Value* returned, std::size_t results) const;
  /// Returns the result of `call`, and makes it a guaranteed tail call (`musttail`).
  static void return_result_of(Builder& builder, llvm::CallInst* call);
  Values parameters(Builder& builder, llvm::Function* function, std::size_t count);

  llvm::CallInst* call_runtime(Builder& builder, llvm::StringRef name, llvm::Type* result,
                               llvm::ArrayRef<llvm::Value*> arguments);
  /// Declares a variable of the runtime that is `words` words long.
  llvm::GlobalVariable* runtime_variable(llvm::StringRef name, std::size_t words);
  llvm::GlobalVariable* add_variable(const llvm::Twine& name, llvm::Constant* contents);

  /// The argument buffer. It also carries an object's fields to and from the runtime, and the live
  /// registers at a deoptimisation.
  [[nodiscard]] llvm::Constant* buffer() const { return buffer_; }
  void write_buffer(Builder& builder, llvm::ArrayRef<llvm::Value*> values) const;
  Values read_buffer(Builder& builder, std::size_t count) const;
  [[nodiscard]] llvm::Constant* pools() const { return pools_; }
  [[nodiscard]] llvm::GlobalVariable* shape_table() const { return shape_table_; }

  llvm::Value* load(Builder& builder, llvm::Value* address, Memory memory) const;
  void store(Builder& builder, llvm::Value* value, llvm::Value* address, Memory memory) const;

  llvm::Constant* big_number(const support::Natural& value);
  /// The one object of a shape that has no fields.
  llvm::Constant* static_object(Layout layout);
  /// The address of a runtime::Format.
  llvm::Constant* format(const lrec::Format& format);
  /// Ends the program, and the block: the term at `span` has no value.
  void report_loop(Builder& builder, support::Span span);

protected:
  /// The C string for pcf_diverge.
  llvm::Constant* loop_message(support::Span span);
  llvm::Function* runtime_function(llvm::StringRef name, llvm::Type* result,
                                   llvm::ArrayRef<llvm::Value*> arguments);

private:
  llvm::FunctionType* signature(std::size_t results) const;
  llvm::Constant* add_object(const llvm::Twine& name, llvm::ArrayRef<std::uint64_t> words,
                             std::uint64_t tag);

  llvm::Module& module_;
  llvm::IntegerType* word_type_;
  bool is_jitted_;
  std::function<std::string(support::Span)> describe_loop_;
  llvm::StringMap<llvm::Constant*> loop_messages_;
  std::size_t registers_;
  llvm::GlobalVariable* buffer_ = nullptr;
  llvm::GlobalVariable* pools_ = nullptr;
  llvm::GlobalVariable* shape_table_ = nullptr;
  std::array<llvm::MDNode*, 4> memory_tags_{};
  std::map<support::Natural, llvm::Constant*> big_numbers_;
  llvm::DenseMap<std::uint32_t, llvm::Constant*> statics_;
};

/// The form in which the runtime prints a number. With no `scalar`, the number is not printed.
runtime::TypeKind kind_of(std::optional<support::Scalar> scalar);

} // namespace pcfc::codegen
