// Arithmetic on small numbers, in their tagged form 2n.
#pragma once

#include "codegen/unit.h"
#include "machine/code.h"

namespace pcfc::codegen {

struct WordResult {
  llvm::Value* value;
  /// An i1. If it is set, the value means nothing.
  llvm::Value* overflows;
};

/// Any operator but a power. It never traps or branches.
WordResult word_arithmetic(Builder& builder, machine::Operator op, llvm::Value* left,
                           llvm::Value* right);
/// A signed operator, for the usual case. It also "overflows" if an integer is negative.
WordResult without_signs(Builder& builder, machine::Operator op, llvm::Value* left,
                         llvm::Value* right);
WordResult word_formula(Builder& builder, const machine::Formula& formula,
                        llvm::ArrayRef<llvm::Value*> fields);

} // namespace pcfc::codegen
