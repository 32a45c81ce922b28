#include "support/checked_arithmetic.h"

#include "support/failure.h"

#include <string>

namespace pcfc::support {
namespace {

std::size_t bits(const Integer& number) {
  return number == 0 ? 0 : mpz_sizeinbase(number.get_mpz_t(), 2);
}

/// GMP aborts on a number that is too large, so a lower bound of the size is checked first.
void check_size(const Natural& least_bits, std::uint64_t most_bits) {
  constexpr unsigned long bits_in_memory = 1UL << (sizeof(long) == 8 ? 33U : 30U);
  if (most_bits < bits_in_memory && least_bits > static_cast<unsigned long>(most_bits))
    throw Failure(ExitStatus::exhausted, "out of bits: a number would have more than " +
                                             std::to_string(most_bits) + " bits");
  if (least_bits > bits_in_memory)
    throw Failure(ExitStatus::exhausted, "out of memory: a number is too large");
}

} // namespace

Integer checked(Integer result, std::uint64_t most_bits) {
  if (bits(result) > most_bits)
    check_size(bits(result), most_bits);
  return result;
}

Integer checked_product(const Integer& left, const Integer& right, std::uint64_t most_bits) {
  if (left != 0 && right != 0)
    check_size(bits(left) + bits(right) - 1, most_bits);
  return checked(left * right, most_bits);
}

Integer checked_power(const Integer& base, const Integer& exponent, std::uint64_t most_bits) {
  if (exponent <= 0)
    return 1;
  if (abs(base) <= 1)
    return exponent % 2 == 0 ? abs(base) : base;
  check_size((bits(base) - 1) * exponent, most_bits);
  Integer result;
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent.get_ui());
  return checked(std::move(result), most_bits);
}

} // namespace pcfc::support
