// Arithmetic on small numbers, in the tagged forms of runtime/layout.h.
#pragma once

#include "codegen/direct/unit.h"
#include "codegen/heap_code.h"
#include "lower/code.h"

namespace pcfc::codegen {

/// `op` is any operator but a power. The emitted code gives up if the result is not small.
llvm::Value* word_arithmetic(Builder& builder, const DirectUnit& unit, lower::Operator op,
                             llvm::Value* left, llvm::Value* right, GiveUpIf give_up_if);
/// The same for a whole formula. Both sides of a choice are computed, so that it needs no branch.
llvm::Value* word_formula(Builder& builder, const DirectUnit& unit, const lower::Formula& formula,
                          llvm::ArrayRef<llvm::Value*> fields, GiveUpIf give_up_if);

} // namespace pcfc::codegen
