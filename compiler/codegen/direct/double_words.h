// Arithmetic in 128 bits, for a product that a division brings back into one word.
#pragma once

#include "codegen/direct/word_arithmetic.h"
#include "codegen/heap_code.h"

namespace pcfc::codegen {

/// The fields and the result are words with no tag.
WordResult untagged_formula(Builder& builder, const DirectUnit& unit, HeapCode& heap,
                            const lower::Formula& formula, llvm::ArrayRef<llvm::Value*> fields);

/// As word_formula. If that overflows on the way to a division, it tries again in double words.
WordResult tagged_formula(Builder& builder, const DirectUnit& unit, HeapCode& heap,
                          const lower::Formula& formula, llvm::ArrayRef<llvm::Value*> fields);

} // namespace pcfc::codegen
