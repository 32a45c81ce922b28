#include "codegen/direct/double_words.h"

#include "codegen/direct/word_arithmetic.h"
#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::codegen {
namespace {

using lower::Formula;
using lower::Operator;

/// Evaluates a formula in 128 bits. Requires: each operator but `eq` is signed exactly when the
/// program's words are signed.
class DoubleWords {
public:
  DoubleWords(Builder& builder, const DirectUnit& unit, HeapCode& heap, GiveUpIf give_up_if)
      : builder_(builder), unit_(unit), heap_(heap), is_signed_(unit.has_signed_words()),
        give_up_if_(give_up_if) {}

  llvm::Value* evaluate(const Formula& formula, llvm::ArrayRef<llvm::Value*> fields) {
    for (const Formula::Step& step : formula.steps)
      steps_.push_back(support::match(
          step, [&](Formula::Field field) { return exact(widen(fields[field.index])); },
          [&](lower::Constant number) {
            return exact(constant(unit_.program().numbers[number.value]));
          },
          [&](Formula::Apply apply) {
            return unit_.emit_step(builder_, apply, [&] { return evaluate(apply); });
          },
          [&](Formula::Select select) {
            return exact(builder_.CreateSelect(builder_.CreateIsNull(whole(select.test)),
                                               whole(select.zero), whole(select.positive)));
          }));
    llvm::Value* const value = whole(steps_.size() - 1);
    give_up_if_(exceeds_word(value));
    return narrow(value);
  }

private:
  /// Wrapping at 128 bits is recorded, and is not yet an overflow: the value is still right modulo
  /// a power of two. `whole` makes it an overflow where the exact value is needed.
  struct Step {
    llvm::Value* value;
    llvm::Value* has_wrapped;
  };

  Step exact(llvm::Value* value) { return {value, builder_.getFalse()}; }

  llvm::Value* whole(std::size_t step) {
    give_up_if_(steps_[step].has_wrapped);
    return steps_[step].value;
  }

  llvm::Value* widen(llvm::Value* word) {
    return builder_.CreateIntCast(word, builder_.getInt128Ty(), is_signed_);
  }
  llvm::Value* narrow(llvm::Value* value) {
    return builder_.CreateTrunc(value, builder_.getInt64Ty());
  }
  llvm::Value* exceeds_word(llvm::Value* value) {
    return builder_.CreateICmpNE(widen(narrow(value)), value);
  }
  llvm::Value* constant(const support::Natural& number) {
    const support::Integer value = is_signed_ ? support::decode_integer(number) : number;
    return llvm::ConstantInt::get(builder_.getInt128Ty(), value.get_str(), 10);
  }

  Step evaluate(Formula::Apply apply) {
    namespace Intrinsic = llvm::Intrinsic;
    const auto wrapping = [&](Intrinsic::ID operation) -> Step {
      const Step left = steps_[apply.left];
      const Step right = steps_[apply.right];
      llvm::Value* const both = builder_.CreateBinaryIntrinsic(operation, left.value, right.value);
      return {builder_.CreateExtractValue(both, 0),
              builder_.CreateOr(
                  {builder_.CreateExtractValue(both, 1), left.has_wrapped, right.has_wrapped})};
    };
    const auto compare = [&](llvm::CmpInst::Predicate predicate) {
      return exact(builder_.CreateSelect(
          builder_.CreateICmp(predicate, whole(apply.left), whole(apply.right)), constant(0),
          constant(1)));
    };
    using enum lrec::Operation;
    switch (operation_of(apply.op)) {
    case sum:
      return wrapping(is_signed_ ? Intrinsic::sadd_with_overflow : Intrinsic::uadd_with_overflow);
    case product:
      return wrapping(is_signed_ ? Intrinsic::smul_with_overflow : Intrinsic::umul_with_overflow);
    case difference:
      return is_signed_ ? wrapping(Intrinsic::ssub_with_overflow)
                        : exact(builder_.CreateBinaryIntrinsic(
                              Intrinsic::usub_sat, whole(apply.left), whole(apply.right)));
    case equality: return compare(llvm::CmpInst::ICMP_EQ);
    case order: return compare(is_signed_ ? llvm::CmpInst::ICMP_SLT : llvm::CmpInst::ICMP_ULT);
    case quotient:
    case remainder: return exact(divide(apply));
    case power: break;
    }
    support::bug("a formula has a power");
  }

  // a / 0 = 0 and a % 0 = a.
  llvm::Value* divide(Formula::Apply apply) {
    using Opcode = llvm::Instruction;
    const bool is_remainder = lrec::is_remainder(apply.op);
    llvm::Value* const right = whole(apply.right);
    if (const auto* const known = llvm::dyn_cast<llvm::ConstantInt>(right);
        known != nullptr && known->getValue().isPowerOf2() && apply.op == Operator::mod)
      return builder_.CreateURem(steps_[apply.left].value, right);

    llvm::Value* const left = whole(apply.left);
    llvm::Value* const by_zero = builder_.CreateIsNull(right);
    llvm::Value* const divisor =
        builder_.CreateSelect(by_zero, constant(is_signed_ ? 2 : 1), right);
    llvm::Value* result = nullptr;
    if (is_signed_) {
      // -2^127 / -1 would overflow, so a dividend of -2^127 is left to the runtime.
      give_up_if_(
          builder_.CreateICmpEQ(left, builder_.getInt(llvm::APInt::getSignedMinValue(128))));
      result = builder_.CreateBinOp(is_remainder ? Opcode::SRem : Opcode::SDiv, left, divisor);
    } else {
      // Divide in 64 bits if both operands fit: LLVM turns division by a constant into a multiply.
      const auto opcode = is_remainder ? Opcode::URem : Opcode::UDiv;
      result = heap_.value_if(
          exceeds_word(builder_.CreateOr(left, divisor)), Odds::even,
          [&] { return builder_.CreateBinOp(opcode, left, divisor); },
          [&] { return widen(builder_.CreateBinOp(opcode, narrow(left), narrow(divisor))); });
    }
    return builder_.CreateSelect(by_zero, is_remainder ? left : right, result);
  }

  Builder& builder_;
  const DirectUnit& unit_;
  HeapCode& heap_;
  bool is_signed_;
  GiveUpIf give_up_if_;
  std::vector<Step> steps_;
};

bool gains_from_double_words(const DirectUnit& unit, const Formula& formula) {
  bool divides_result = false;
  for (const Formula::Step& step : formula.steps) {
    const auto* const apply = std::get_if<Formula::Apply>(&step);
    if (apply == nullptr || apply->op == Operator::eq)
      continue;
    if (is_signed(apply->op) != unit.has_signed_words())
      return false;
    divides_result |= is_division(apply->op) &&
                      std::holds_alternative<Formula::Apply>(formula.steps[apply->left]);
  }
  return divides_result;
}

} // namespace

llvm::Value* untagged_formula(Builder& builder, const DirectUnit& unit, HeapCode& heap,
                              const Formula& formula, llvm::ArrayRef<llvm::Value*> fields,
                              GiveUpIf give_up_if) {
  return DoubleWords(builder, unit, heap, give_up_if).evaluate(formula, fields);
}

llvm::Value* tagged_formula(Builder& builder, const DirectUnit& unit, HeapCode& heap,
                            const Formula& formula, llvm::ArrayRef<llvm::Value*> fields,
                            GiveUpIf give_up_if) {
  const auto in_one_word = [&](GiveUpIf overflow_if) {
    return word_formula(builder, unit, formula, fields, overflow_if);
  };
  if (!gains_from_double_words(unit, formula))
    return in_one_word(give_up_if);
  const auto untag = [&](llvm::Value* word) {
    return unit.has_signed_words() ? builder.CreateAShr(word, 1) : builder.CreateLShr(word, 1);
  };
  return heap.attempt(in_one_word, [&] {
    llvm::Value* const word = untagged_formula(builder, unit, heap, formula,
                                               Values(llvm::map_range(fields, untag)), give_up_if);
    llvm::Value* const tagged = builder.CreateShl(word, 1);
    give_up_if(builder.CreateICmpNE(untag(tagged), word));
    return tagged;
  });
}

} // namespace pcfc::codegen
