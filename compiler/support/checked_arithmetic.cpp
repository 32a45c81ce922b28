#include "support/checked_arithmetic.h"

#include "support/failure.h"

namespace pcfc::support {
namespace {

Natural bits(const Integer& number) {
  return mpz_sizeinbase(number.get_mpz_t(), 2);
}

/// GMP aborts on a number that is too large, so sizes are checked first.
void check_size(const Natural& result_bits) {
  constexpr unsigned long most_bits = 1UL << (sizeof(long) == 8 ? 33U : 30U);
  if (result_bits > most_bits)
    throw Failure(ExitStatus::exhausted, "out of memory: a number is too large");
}

} // namespace

Integer checked_product(const Integer& left, const Integer& right) {
  check_size(bits(left) + bits(right));
  return left * right;
}

Integer checked_power(const Integer& base, const Integer& exponent) {
  if (exponent <= 0)
    return 1;
  if (abs(base) <= 1)
    return exponent % 2 == 0 ? abs(base) : base;
  check_size((bits(base) - 1) * exponent);
  Integer result;
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent.get_ui());
  return result;
}

} // namespace pcfc::support
