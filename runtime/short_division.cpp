// Divides by multiplying with the divisor's reciprocal, by Möller and Granlund's method. GMP does
// so too, but finds the reciprocal at each call, which for a few limbs takes most of the time. A
// loop nearly always divides by the same number again, so here the last reciprocal is kept.
#include "runtime/short_division.h"

#include <bit>

namespace pcfc::runtime {
namespace {

// Beyond these lengths of the dividend, GMP's quicker loops make up for finding the reciprocal.
constexpr mp_size_t longest_for_quotient = 16;
constexpr mp_size_t longest_for_remainder = 6;

/// A divisor whose top bit is set.
struct NormalDivisor {
  mp_limb_t value;
  /// (2^128 - 1) / value, without its top bit.
  mp_limb_t reciprocal;

  /// Divides the two limbs `remainder` and `next`. Returns the quotient, and updates `remainder`.
  mp_limb_t step(mp_limb_t& remainder, mp_limb_t next) const {
    const Wide estimate = Wide{reciprocal} * remainder + (Wide{remainder + 1} << limb_bits | next);
    auto quotient = static_cast<mp_limb_t>(estimate >> limb_bits);
    remainder = next - quotient * value;
    // Whether the estimate is one too large is unpredictable, so a mask stands in for a branch.
    const mp_limb_t too_large = remainder > static_cast<mp_limb_t>(estimate) ? GMP_NUMB_MASK : 0;
    quotient += too_large;
    remainder += too_large & value;
    if (remainder >= value) [[unlikely]] {
      ++quotient;
      remainder -= value;
    }
    return quotient;
  }
};

NormalDivisor last_divisor; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

/// Calls `put(index, limb)` for each limb of the quotient, from the top. Returns the remainder.
template <typename Put>
mp_limb_t divide(const Limbs& dividend, mp_limb_t divisor, Put put) {
  // Shifting both operands left makes the divisor normal, and keeps the quotient.
  const int shift = std::countl_zero(divisor);
  const auto shifted = [shift](mp_limb_t limb, mp_limb_t below) {
    return limb << shift | below >> 1 >> (limb_bits - 1 - shift);
  };
  if (const mp_limb_t value = divisor << shift; last_divisor.value != value)
    last_divisor = {value, static_cast<mp_limb_t>(~Wide{0} / value)};
  const NormalDivisor normal = last_divisor;

  const mp_limb_t* const limbs = dividend.data();
  mp_limb_t remainder = shifted(0, limbs[dividend.size() - 1]);
  for (mp_size_t index = dividend.size() - 1; index > 0; --index)
    put(index, normal.step(remainder, shifted(limbs[index], limbs[index - 1])));
  put(0, normal.step(remainder, shifted(limbs[0], 0)));
  return remainder >> shift;
}

} // namespace

void short_quotient(mp_limb_t* quotient, const Limbs& dividend, mp_limb_t divisor) {
  if (dividend.size() > longest_for_quotient)
    mpn_divrem_1(quotient, 0, dividend.data(), dividend.size(), divisor);
  else
    divide(dividend, divisor, [=](mp_size_t index, mp_limb_t limb) { quotient[index] = limb; });
}

mp_limb_t short_remainder(const Limbs& dividend, mp_limb_t divisor) {
  if (dividend.size() > longest_for_remainder)
    return mpn_mod_1(dividend.data(), dividend.size(), divisor);
  return divide(dividend, divisor, [](mp_size_t /*index*/, mp_limb_t /*limb*/) {});
}

} // namespace pcfc::runtime
