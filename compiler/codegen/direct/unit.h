// What the direct back end adds to a module: the versions of its functions, and its kind of words.
#pragma once

#include "codegen/debug_info.h"
#include "codegen/unit.h"
#include "lower/code.h"
#include "lower/words.h"

#include <llvm/ADT/StringMap.h>

#include <array>
#include <utility>

namespace pcfc::codegen {

/// See lower/words.h.
enum class Version : std::uint8_t { general, words };

class DirectUnit : public Unit {
public:
  /// `debug` may be null.
  DirectUnit(const lower::Program& program, llvm::Module& module, const Options& options,
             DebugInfo* debug);

  [[nodiscard]] const lower::Program& program() const { return program_; }
  [[nodiscard]] bool has_signed_words() const { return words_ == lower::Words::integer; }
  [[nodiscard]] bool has_wide_words() const { return words_ == lower::Words::wide; }
  [[nodiscard]] llvm::ConstantInt* small(std::uint64_t number) const;
  llvm::Constant* number(lower::NumberId id);
  [[nodiscard]] Layout layout_of(lower::ShapeId id) const;

  /// Declares the function, and adds it to `waiting` if it is new.
  llvm::Function* function(lower::FunctionId id, Version version);
  /// The word version of `id` if it has one, unless a general `caller` may pass unchecked big
  /// numbers. The general version then checks the arguments.
  llvm::Function* callee(lower::FunctionId id, Version caller);
  llvm::CallInst* call_operator(Builder& builder, lower::Operator op,
                                llvm::ArrayRef<llvm::Value*> operands);
  /// A class with few closures is called through a switch of direct calls, which LLVM can inline.
  [[nodiscard]] bool dispatches_by_switch(lower::ClassId type) const;

  [[nodiscard]] DebugInfo* debug() const { return debug_; }
  /// The instructions that follow come from the term at `span`.
  void locate(Builder& builder, support::Span span) const;
  /// Credits the instructions of `emit` to one operator of a formula.
  auto emit_step(Builder& builder, lower::Formula::Apply step, auto emit) const {
    const llvm::DebugLoc of_formula = builder.getCurrentDebugLocation();
    if (step.span != support::Span())
      locate(builder, step.span);
    const auto result = emit();
    builder.SetCurrentDebugLocation(of_formula);
    return result;
  }

  /// A table of loop messages for the shapes, as a header numbers them. Only a thunk's is not null.
  llvm::Constant* loop_messages_of_shapes();

  /// A global: the deoptimisation point at which a general version resumes, or 0 for a normal call.
  [[nodiscard]] llvm::Constant* resume_point() const { return resume_point_; }
  /// The count of calls. Null unless the program counts its work.
  [[nodiscard]] llvm::Constant* calls() const { return calls_; }

  llvm::SmallVector<std::pair<lower::FunctionId, Version>> waiting;

private:
  const lower::Program& program_;
  DebugInfo* debug_;
  lower::Words words_;
  llvm::Constant* resume_point_;
  llvm::Constant* calls_;
  support::IdVector<lower::FunctionId, std::array<llvm::Function*, 2>> functions_;
};

} // namespace pcfc::codegen
