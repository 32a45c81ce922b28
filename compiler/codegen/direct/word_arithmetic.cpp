#include "codegen/direct/word_arithmetic.h"

#include "support/failure.h"
#include "support/match.h"

#include <llvm/IR/Intrinsics.h>

#include <utility>
#include <vector>

namespace pcfc::codegen {
namespace {

using lower::Operator;

struct WordResult {
  llvm::Value* value;
  /// An i1. If true, `value` is meaningless.
  llvm::Value* overflows;
};

WordResult checked(Builder& builder, llvm::Intrinsic::ID operation, llvm::Value* left,
                   llvm::Value* right) {
  llvm::Value* const both = builder.CreateBinaryIntrinsic(operation, left, right);
  return {builder.CreateExtractValue(both, 0), builder.CreateExtractValue(both, 1)};
}

WordResult exact(Builder& builder, llvm::Value* value) {
  return {value, builder.getFalse()};
}

// The operands are tagged as 2a and 2b, and the tagged product 2ab is a * 2b.
WordResult multiply(Builder& builder, llvm::Value* left, llvm::Value* right) {
  if (llvm::isa<llvm::ConstantInt>(right))
    std::swap(left, right);
  llvm::Value* const factor = builder.CreateLShr(left, 1);
  // With a constant factor, test for overflow by comparing with a bound. The comparison does not
  // wait for the multiplication, which LLVM may turn into a shift.
  if (const auto* const known = llvm::dyn_cast<llvm::ConstantInt>(factor);
      known != nullptr && !known->isZero())
    return {builder.CreateMul(right, factor),
            builder.CreateICmpUGT(right, builder.getInt64(UINT64_MAX / known->getZExtValue()))};
  return checked(builder, llvm::Intrinsic::umul_with_overflow, factor, right);
}

// a / 0 = 0 and a % 0 = a. Every tagged small number is below 2^64 - 1, so dividing by 2^64 - 1
// instead of 0 gives both results.
llvm::Value* divisor(Builder& builder, llvm::Value* right) {
  return builder.CreateSelect(builder.CreateIsNull(right), builder.getInt64(UINT64_MAX), right);
}

WordResult on_naturals(Builder& builder, Operator op, llvm::Value* left, llvm::Value* right) {
  switch (op) {
  case Operator::add: return checked(builder, llvm::Intrinsic::uadd_with_overflow, left, right);
  case Operator::mul: return multiply(builder, left, right);
  case Operator::sub:
    return exact(builder, builder.CreateBinaryIntrinsic(llvm::Intrinsic::usub_sat, left, right));
  case Operator::div:
    return exact(builder, builder.CreateShl(builder.CreateUDiv(left, divisor(builder, right)), 1));
  case Operator::mod: return exact(builder, builder.CreateURem(left, divisor(builder, right)));
  case Operator::lt: return exact(builder, builder.CreateICmpULT(left, right));
  default: support::bug("an operator on naturals has no instruction");
  }
}

// A divisor of 0 counts as an overflow, and is left to the runtime. A tagged divisor is even, so it
// is not -1, and the division cannot trap.
WordResult signed_division(Builder& builder, Operator op, llvm::Value* left, llvm::Value* right) {
  llvm::Value* const by_zero = builder.CreateIsNull(right);
  right = builder.CreateSelect(by_zero, builder.getInt64(2), right);
  if (op == Operator::imod)
    return {builder.CreateSRem(left, right), by_zero};
  llvm::Value* const quotient = builder.CreateSDiv(left, right);
  return {builder.CreateShl(quotient, 1),
          builder.CreateOr(by_zero, builder.CreateICmpEQ(quotient, builder.getInt64(1ULL << 62)))};
}

WordResult on_integers(Builder& builder, Operator op, llvm::Value* left, llvm::Value* right) {
  switch (op) {
  case Operator::iadd: return checked(builder, llvm::Intrinsic::sadd_with_overflow, left, right);
  case Operator::isub: return checked(builder, llvm::Intrinsic::ssub_with_overflow, left, right);
  case Operator::imul:
    return checked(builder, llvm::Intrinsic::smul_with_overflow, left,
                   builder.CreateAShr(right, 1));
  case Operator::idiv:
  case Operator::imod: return signed_division(builder, op, left, right);
  case Operator::ilt: return exact(builder, builder.CreateICmpSLT(left, right));
  default: support::bug("an operator on integers has no instruction");
  }
}

/// As runtime::to_signed_word and runtime::from_signed_word.
llvm::Value* convert(Builder& builder, llvm::Value* word, bool to_signed) {
  if (to_signed)
    return builder.CreateShl(builder.CreateXor(builder.CreateLShr(word, 2),
                                               builder.CreateAShr(builder.CreateShl(word, 62), 63)),
                             1);
  return builder.CreateShl(builder.CreateXor(word, builder.CreateAShr(word, 63)), 1);
}

} // namespace

llvm::Value* word_arithmetic(Builder& builder, const DirectUnit& unit, Operator op,
                             llvm::Value* left, llvm::Value* right, GiveUpIf give_up_if) {
  const auto truth = [&](llvm::Value* holds) {
    return builder.CreateSelect(holds, unit.small(0), unit.small(1));
  };
  if (op == Operator::eq)
    return truth(builder.CreateICmpEQ(left, right));
  const bool converts = is_signed(op) != unit.has_signed_words();
  if (converts) {
    left = convert(builder, left, is_signed(op));
    right = convert(builder, right, is_signed(op));
  }
  const WordResult result = (is_signed(op) ? on_integers : on_naturals)(builder, op, left, right);
  if (is_comparison(op))
    return truth(result.value);
  give_up_if(result.overflows);
  return converts ? convert(builder, result.value, !is_signed(op)) : result.value;
}

llvm::Value* word_formula(Builder& builder, const DirectUnit& unit, const lower::Formula& formula,
                          llvm::ArrayRef<llvm::Value*> fields, GiveUpIf give_up_if) {
  using lower::Formula;
  std::vector<llvm::Value*> values;
  values.reserve(formula.steps.size());
  for (const Formula::Step& step : formula.steps)
    values.push_back(support::match(
        step, [&](Formula::Field field) { return fields[field.index]; },
        [&](lower::Constant constant) -> llvm::Value* {
          const support::Natural& value = unit.program().numbers[constant.value];
          give_up_if(builder.getInt1(value > lower::largest_word));
          return unit.small(value.get_ui());
        },
        [&](Formula::Apply apply) {
          return unit.emit_step(builder, apply, [&] {
            return word_arithmetic(builder, unit, apply.op, values[apply.left], values[apply.right],
                                   give_up_if);
          });
        },
        [&](Formula::Select select) {
          return builder.CreateSelect(builder.CreateIsNull(values[select.test]),
                                      values[select.zero], values[select.positive]);
        }));
  return values.back();
}

} // namespace pcfc::codegen
