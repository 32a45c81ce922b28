#include "pcf/engine/arithmetic.h"

#include "support/checked_arithmetic.h"
#include "support/failure.h"
#include "support/scalar.h"

namespace pcfc::pcf {

using support::decode_integer;
using support::encode_integer;
using support::Natural;

// GMP's `/` and `%` round toward zero.
Value calculate(Operator op, const Natural& left, const Natural& right, bool has_integers,
                std::uint64_t most_bits) {
  switch (op) {
  case Operator::equal: return left == right;
  case Operator::unequal: return left != right;
  case Operator::less: return left < right;
  case Operator::less_or_equal: return left <= right;
  case Operator::greater: return left > right;
  case Operator::greater_or_equal: return left >= right;
  case Operator::add: return support::checked(left + right, most_bits);
  case Operator::subtract:
    return left < right && !has_integers ? Natural(0) : support::checked(left - right, most_bits);
  case Operator::multiply: return support::checked_product(left, right, most_bits);
  case Operator::divide: return right == 0 ? Natural(0) : Natural(left / right);
  case Operator::remainder: return right == 0 ? left : Natural(left % right);
  case Operator::power: return support::checked_power(left, right, most_bits);
  case Operator::signed_add: return encode_integer(decode_integer(left) + decode_integer(right));
  case Operator::signed_subtract:
    return encode_integer(decode_integer(left) - decode_integer(right));
  case Operator::signed_multiply:
    return encode_integer(
        support::checked_product(decode_integer(left), decode_integer(right), most_bits));
  case Operator::disjunction:
  case Operator::conjunction: break;
  }
  support::bug("an operator on booleans was given numbers");
}

void check_bounds(const support::Stepper::Bounds& bounds, Operator op,
                  const support::Integer& right, const Value& result) {
  const auto* const number = std::get_if<support::Natural>(&result);
  const bool divides_by_zero = (op == Operator::divide || op == Operator::remainder) && right == 0;
  if ((divides_by_zero && !bounds.may_divide_by_zero) ||
      (number != nullptr && (*number < bounds.least || *number > bounds.most)))
    throw support::Failure(support::ExitStatus::exhausted, "a number is out of bounds");
}

} // namespace pcfc::pcf
