// Arithmetic on small numbers, in the tagged forms of runtime/layout.h.
#pragma once

#include "codegen/direct/unit.h"
#include "lower/code.h"

namespace pcfc::codegen {

struct WordResult {
  llvm::Value* value;
  /// An i1. If true, `value` is meaningless.
  llvm::Value* overflows;
};

/// `op` is any operator but a power. The emitted code never traps or branches.
WordResult word_arithmetic(Builder& builder, const DirectUnit& unit, lower::Operator op,
                           llvm::Value* left, llvm::Value* right);
/// Evaluates a whole formula, also without a trap or a branch.
WordResult word_formula(Builder& builder, const DirectUnit& unit, const lower::Formula& formula,
                        llvm::ArrayRef<llvm::Value*> fields);

} // namespace pcfc::codegen
