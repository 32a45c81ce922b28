#include "codegen/word_arithmetic.h"

#include "support/failure.h"
#include "support/match.h"

#include <llvm/IR/Intrinsics.h>

#include <utility>
#include <vector>

namespace pcfc::codegen {
namespace {

using machine::Operator;

WordResult checked(Builder& builder, llvm::Intrinsic::ID operation, llvm::Value* left,
                   llvm::Value* right) {
  llvm::Value* const both = builder.CreateBinaryIntrinsic(operation, left, right);
  return {builder.CreateExtractValue(both, 0), builder.CreateExtractValue(both, 1)};
}

// The word of a natural n is n << 1, and that of an integer n ≥ 0 is n << 2.
constexpr unsigned natural_shift = 1;
constexpr unsigned integer_shift = 2;

// (ab << shift) = a * (b << shift)
WordResult multiply(Builder& builder, llvm::Value* left, llvm::Value* right, unsigned shift) {
  if (llvm::isa<llvm::ConstantInt>(right))
    std::swap(left, right);
  llvm::Value* const factor = builder.CreateLShr(left, shift);
  // A comparison with a constant bound runs beside the multiplication, which may become a shift.
  if (const auto* const known = llvm::dyn_cast<llvm::ConstantInt>(factor);
      known != nullptr && !known->isZero())
    return {builder.CreateMul(right, factor),
            builder.CreateICmpUGT(right, builder.getInt64(UINT64_MAX / known->getZExtValue()))};
  return checked(builder, llvm::Intrinsic::umul_with_overflow, factor, right);
}

// a / 0 = 0 and a % 0 = a. No small number reaches the odd divisor 2^64 - 1, so it gives both.
llvm::Value* divisor(Builder& builder, llvm::Value* right) {
  return builder.CreateSelect(builder.CreateIsNull(right), builder.getInt64(UINT64_MAX), right);
}

llvm::Value* truth(Builder& builder, llvm::Value* holds) {
  return builder.CreateSelect(holds, builder.getInt64(0), builder.getInt64(2));
}

// The integer n has the code 2n and so the word 4n. For a negative n, the word is 4(-n - 1) + 2.
constexpr std::uint64_t sign_bit = 2;

llvm::Value* decode(Builder& builder, llvm::Value* word) {
  return builder.CreateXor(builder.CreateLShr(word, 2),
                           builder.CreateAShr(builder.CreateShl(word, 62), 63));
}

WordResult encode(Builder& builder, WordResult integer) {
  llvm::Value* const sign = builder.CreateAShr(integer.value, 63);
  llvm::Value* const size = builder.CreateXor(integer.value, sign);
  return {
      builder.CreateOr(builder.CreateShl(size, 2), builder.CreateAnd(sign, sign_bit)),
      builder.CreateOr(builder.CreateIsNotNull(builder.CreateLShr(size, 62)), integer.overflows)};
}

WordResult signed_arithmetic(Builder& builder, Operator op, llvm::Value* left, llvm::Value* right) {
  if (op == Operator::ilt)
    return {truth(builder, builder.CreateICmpSLT(left, right)), builder.getFalse()};
  if (op == Operator::imul)
    return encode(builder, checked(builder, llvm::Intrinsic::smul_with_overflow, left, right));
  if (op == Operator::idiv || op == Operator::imod) {
    // As for naturals: no small integer reaches -2^63, so that divisor does for 0.
    right = builder.CreateSelect(builder.CreateIsNull(right), builder.getInt64(INT64_MIN), right);
    return encode(builder, {op == Operator::idiv ? builder.CreateSDiv(left, right)
                                                 : builder.CreateSRem(left, right),
                            builder.getFalse()});
  }
  return encode(builder, {op == Operator::iadd ? builder.CreateAdd(left, right)
                                               : builder.CreateSub(left, right),
                          builder.getFalse()});
}

} // namespace

WordResult without_signs(Builder& builder, Operator op, llvm::Value* left, llvm::Value* right) {
  WordResult result{};
  switch (op) {
  case Operator::iadd: result = word_arithmetic(builder, Operator::add, left, right); break;
  case Operator::isub:
    result = checked(builder, llvm::Intrinsic::usub_with_overflow, left, right);
    break;
  case Operator::imul: result = multiply(builder, left, right, integer_shift); break;
  case Operator::imod: result = word_arithmetic(builder, Operator::mod, left, right); break;
  case Operator::idiv:
    result = {builder.CreateShl(builder.CreateUDiv(left, divisor(builder, right)), integer_shift),
              builder.getFalse()};
    break;
  default: result = word_arithmetic(builder, Operator::lt, left, right);
  }
  llvm::Value* const signs = builder.CreateAnd(builder.CreateOr(left, right), sign_bit);
  return {result.value, builder.CreateOr(builder.CreateIsNotNull(signs), result.overflows)};
}

WordResult word_arithmetic(Builder& builder, Operator op, llvm::Value* left, llvm::Value* right) {
  const auto exact = [&](llvm::Value* value) { return WordResult{value, builder.getFalse()}; };
  switch (op) {
  case Operator::add: return checked(builder, llvm::Intrinsic::uadd_with_overflow, left, right);
  case Operator::mul: return multiply(builder, left, right, natural_shift);
  case Operator::sub:
    return exact(builder.CreateBinaryIntrinsic(llvm::Intrinsic::usub_sat, left, right));
  case Operator::div:
    return exact(builder.CreateShl(builder.CreateUDiv(left, divisor(builder, right)), 1));
  case Operator::mod: return exact(builder.CreateURem(left, divisor(builder, right)));
  case Operator::eq: return exact(truth(builder, builder.CreateICmpEQ(left, right)));
  case Operator::lt: return exact(truth(builder, builder.CreateICmpULT(left, right)));
  case Operator::pow:
  case Operator::ipow: support::bug("a power has no instruction");
  default: return signed_arithmetic(builder, op, decode(builder, left), decode(builder, right));
  }
}

WordResult word_formula(Builder& builder, const machine::Formula& formula,
                        llvm::ArrayRef<llvm::Value*> fields) {
  using machine::Formula;
  std::vector<llvm::Value*> values;
  llvm::Value* overflows = builder.getFalse();
  values.reserve(formula.steps.size());
  for (const Formula::Step& step : formula.steps)
    values.push_back(support::match(
        step, [&](Formula::Field field) { return fields[field.index]; },
        [&](Formula::Word word) -> llvm::Value* { return builder.getInt64(word.value << 1); },
        [&](Formula::Apply apply) {
          const WordResult result =
              word_arithmetic(builder, apply.op, values[apply.left], values[apply.right]);
          overflows = builder.CreateOr(result.overflows, overflows);
          return result.value;
        },
        [&](Formula::Select select) {
          return builder.CreateSelect(builder.CreateIsNull(values[select.test]),
                                      values[select.zero], values[select.positive]);
        }));
  return {values.back(), overflows};
}

} // namespace pcfc::codegen
