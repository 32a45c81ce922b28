// Arithmetic in 128 bits, for a product that a division brings back into one word.
#pragma once

#include "codegen/direct/unit.h"
#include "codegen/heap_code.h"

namespace pcfc::codegen {

/// The fields and the result are words with no tag.
llvm::Value* untagged_formula(Builder& builder, const DirectUnit& unit, HeapCode& heap,
                              const lower::Formula& formula, llvm::ArrayRef<llvm::Value*> fields,
                              GiveUpIf give_up_if);

/// Like word_formula, but a formula that divides a computed value retries in 128 bits on overflow.
llvm::Value* tagged_formula(Builder& builder, const DirectUnit& unit, HeapCode& heap,
                            const lower::Formula& formula, llvm::ArrayRef<llvm::Value*> fields,
                            GiveUpIf give_up_if);

} // namespace pcfc::codegen
