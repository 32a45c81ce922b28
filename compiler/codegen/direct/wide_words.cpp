// Wide words: in a program that computes modulo 2^64 or a number near it, word versions hold their
// numbers untagged, and pass them untagged to one another. A number from 2^63 up is boxed as a big
// number only when it leaves the word versions, as when it is stored or returned.
#include "codegen/direct/function_emitter.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::codegen {

llvm::Value* FunctionEmitter::box(llvm::Value* word) {
  return heap_.value_if(
      builder_.CreateIsNeg(word), Odds::unlikely,
      [&] { return unit_.call_runtime(builder_, "pcf_from_word", builder_.getInt64Ty(), word); },
      builder_.CreateShl(word, 1));
}

llvm::Value* FunctionEmitter::unbox(llvm::Value* number, bool is_borrowed) {
  const auto from_object = [&] {
    llvm::Value* const word =
        unit_.call_runtime(builder_, "pcf_to_word", builder_.getInt64Ty(), number);
    if (!is_borrowed)
      heap_.erase(number, {.may_be_small = false, .may_be_thunk = false});
    return word;
  };
  return heap_.value_if(any_tagged(number), Odds::unlikely, from_object,
                        builder_.CreateLShr(number, 1));
}

llvm::Value* FunctionEmitter::any_too_big(llvm::ArrayRef<llvm::Value*> values) {
  if (!unit_.has_wide_words())
    return any_tagged(values);
  const auto look_closer = [&] {
    llvm::Value* all_fit = unit_.word(1);
    for (llvm::Value* const value : values)
      all_fit = builder_.CreateAnd(
          unit_.call_runtime(builder_, "pcf_fits_word", builder_.getInt64Ty(), value), all_fit);
    return builder_.CreateIsNull(all_fit);
  };
  return heap_.value_if(any_tagged(values), Odds::unlikely, look_closer, builder_.getFalse());
}

Values FunctionEmitter::get_for(RegisterList operands, const lower::Function& code,
                                RegisterList parameters) {
  Values values;
  for (const auto [operand, parameter] : llvm::zip(operands, parameters)) {
    const bool stays_wide = has_wide_words_ && code.has_word_version &&
                            lower::is_assumed_small(code.registers[parameter]);
    values.push_back(stays_wide ? untagged_[operand] : get(operand));
  }
  return values;
}

Values FunctionEmitter::get_for_deopt(RegisterList live) {
  Values values;
  for (const RegisterId id : live) {
    values.push_back(code_.registers[id].is_borrowed ? registers_[id] : get(id));
    for (auto skipped = llvm::count(skipped_copies_, id); skipped > 0; --skipped)
      heap_.copy(values.back(), {.may_be_thunk = false});
  }
  return values;
}

Values FunctionEmitter::get_words(RegisterList list) {
  return Values(llvm::map_range(
      list, [&](RegisterId id) { return has_wide_words_ ? untagged_[id] : registers_[id]; }));
}

void FunctionEmitter::set_word(RegisterId id, llvm::Value* word) {
  if (has_wide_words_)
    untagged_[id] = word;
  else
    set(id, word);
}

void FunctionEmitter::unbox_incoming(RegisterList list) {
  if (has_wide_words_)
    for (const RegisterId id : list)
      untagged_[id] = unbox(registers_[id], code_.registers[id].is_borrowed);
}

} // namespace pcfc::codegen
