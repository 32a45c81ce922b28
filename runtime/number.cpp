// Exact arithmetic. The result reuses the storage of an operand that has no other reference.
#include "runtime/number.h"

#include "runtime/memory.h"
#include "runtime/short_division.h"
#include "runtime/system.h"

#include <algorithm>
#include <bit>
#include <climits>
#include <cstdlib>
#include <new>
#include <optional>
#include <utility>

namespace pcfc::runtime {
namespace {

/// GMP counts limbs in an int, and aborts beyond it.
constexpr mp_size_t most_limbs = INT_MAX / 2;
/// A bound on GMP's working memory, as a multiple of the result's size.
constexpr double scratch_factor = 4;

std::uint64_t touched; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

void require_limbs(double limbs) {
  if (limbs > most_limbs)
    out_of_memory();
  require_room(limbs * sizeof(mp_limb_t) * scratch_factor);
}

Big* new_big(mp_size_t limbs) {
  touched += limbs;
  // The spare capacity lets a number grow in place.
  const std::size_t capacity = limbs + limbs / 16 + 1;
  if (capacity > largest_pooled_words)
    require_limbs(static_cast<double>(capacity));
  // Placement new is needed for C++'s aliasing rules: the slot may have held a 64-bit field where a
  // Big has its 32-bit size and capacity.
  return new (allocate(Big::header_words + capacity))
      Big{{fresh_header(big_shape)}, 0, static_cast<std::uint32_t>(capacity)};
}

void discard(Big* big) {
  deallocate(big, Big::header_words + big->capacity);
}

/// Storage for a result. If `operand` is a large enough Big with no other reference, its storage is
/// reused and `operand` is set to 0.
Big* reuse_or_make(Value& operand, mp_size_t limbs) {
  if (is_small(operand) || !object_of(operand)->is_unique() || big_of(operand)->capacity < limbs)
    return new_big(limbs);
  return big_of(std::exchange(operand, 0));
}

/// Drops leading zeros, and gives a small number if the result fits in one.
Value normalize(Big* big, mp_size_t size) {
  const mp_limb_t* const limbs = big->limbs();
  while (size > 0 && limbs[size - 1] == 0)
    --size;
  big->size = size;
  if (size > 1 || (size == 1 && limbs[0] > largest_small))
    return value_of(big);
  const Value number = size == 0 ? 0 : small(limbs[0]);
  discard(big);
  return number;
}

/// Quicker than `pcf_release`, since a number has no fields to release.
void release(Value number) {
  if (is_small(number))
    return;
  if (object_of(number)->is_unique())
    discard(big_of(number));
  else
    object_of(number)->header -= one_reference;
}

/// Releases both operands, and returns `result`.
Value consuming(Value left, Value right, Value result) {
  release(left);
  release(right);
  return result;
}

/// Puts the longer operand first, as GMP requires. If the lengths are equal, an operand whose
/// storage can be reused goes first.
void put_longer_first(Value& left, Value& right) {
  const mp_size_t excess = Limbs(right).size() - Limbs(left).size();
  if (excess > 0 || (excess == 0 && !is_small(right) && object_of(right)->is_unique()))
    std::swap(left, right);
}

/// Requires that dividend >= divisor, and that the divisor has several limbs.
Value long_remainder(const Limbs& dividend, const Limbs& divisor) {
  Big* const quotient = new_big(dividend.size() - divisor.size() + 1);
  Big* const remainder = new_big(divisor.size());
  mpn_tdiv_qr(quotient->limbs(), remainder->limbs(), 0, dividend.data(), dividend.size(),
              divisor.data(), divisor.size());
  discard(quotient);
  return normalize(remainder, divisor.size());
}

// Numbers a little larger than a word are common, as in a * b % m. The processor
// computes with two limbs in less time than it takes to call GMP.
bool is_wide(Value number) {
  return is_small(number) || big_of(number)->size <= 2;
}

Wide wide(Value number) {
  if (is_small(number))
    return number >> 1;
  Big* const big = big_of(number);
  return big->size == 1 ? big->limbs()[0] : Wide{big->limbs()[1]} << limb_bits | big->limbs()[0];
}

bool is_power_of_two(Wide number) {
  return (number & (number - 1)) == 0;
}

Wide quotient_of(Wide dividend, Wide divisor) {
  if (!is_power_of_two(divisor))
    return dividend / divisor;
  const auto low = static_cast<mp_limb_t>(divisor);
  const auto high = static_cast<mp_limb_t>(divisor >> limb_bits);
  return dividend >> (low != 0 ? std::countr_zero(low) : limb_bits + std::countr_zero(high));
}

Wide remainder_of(Wide dividend, Wide divisor) {
  return is_power_of_two(divisor) ? dividend & (divisor - 1) : dividend % divisor;
}

/// Consumes `left` and `right`, the operands that `value` was computed from.
Value from_wide(Wide value, Value left = 0, Value right = 0) {
  if (value <= largest_small)
    return consuming(left, right, small(static_cast<std::uint64_t>(value)));
  Big* const big = reuse_or_make(left, 2);
  big->limbs()[0] = static_cast<mp_limb_t>(value);
  big->limbs()[1] = static_cast<mp_limb_t>(value >> limb_bits);
  big->size = big->limbs()[1] == 0 ? 1 : 2;
  return consuming(left, right, value_of(big));
}

/// The exponent, if the number is a power of two. Requires a number that is not 0.
std::optional<mp_bitcnt_t> exact_log2(const Limbs& number) {
  const mp_size_t zeros = number.size() - 1;
  const mp_limb_t top = number.data()[zeros];
  if (!is_power_of_two(top) || (zeros > 0 && mpn_zero_p(number.data(), zeros) == 0))
    return std::nullopt;
  return zeros * limb_bits + std::countr_zero(top);
}

/// number * 2^bits
Value shift_left(const Limbs& number, mp_bitcnt_t bits) {
  const auto zeros = static_cast<mp_size_t>(bits / limb_bits);
  Big* const big = new_big(zeros + number.size() + 1);
  mp_limb_t* const rest = std::fill_n(big->limbs(), zeros, 0);
  if (bits % limb_bits != 0)
    rest[number.size()] = mpn_lshift(rest, number.data(), number.size(), bits % limb_bits);
  else
    *std::copy_n(number.data(), number.size(), rest) = 0;
  return normalize(big, zeros + number.size() + 1);
}

Value power_of_two(Wide bits) {
  if (bits < 2 * limb_bits)
    return from_wide(Wide{1} << bits);
  if (bits / limb_bits > most_limbs)
    out_of_memory();
  return shift_left(Limbs(small(1)), static_cast<mp_bitcnt_t>(bits));
}

/// number / 2^bits. Requires that number >= 2^bits > 1, and consumes the number.
Value shift_right(Value number, mp_bitcnt_t bits) {
  const Limbs limbs(number);
  const auto dropped = static_cast<mp_size_t>(bits / limb_bits);
  const mp_size_t size = limbs.size() - dropped;
  // A short result must not hold on to the storage of a long operand.
  Big* const big = dropped == 0 ? reuse_or_make(number, size) : new_big(size);
  if (bits % limb_bits != 0)
    mpn_rshift(big->limbs(), limbs.data() + dropped, size, bits % limb_bits);
  else
    std::copy_n(limbs.data() + dropped, size, big->limbs());
  return consuming(number, 0, normalize(big, size));
}

/// number % 2^bits. Requires that number >= 2^bits.
Value low_bits(const Limbs& number, mp_bitcnt_t bits) {
  const auto whole = static_cast<mp_size_t>(bits / limb_bits);
  const mp_limb_t top = number.data()[whole] & ((mp_limb_t{1} << bits % limb_bits) - 1);
  if (whole == 0)
    return small(top);
  Big* const big = new_big(whole + 1);
  *std::copy_n(number.data(), whole, big->limbs()) = top;
  return normalize(big, whole + 1);
}

/// For operations whose best algorithm GMP offers only on `mpz` integers, and not on bare limbs.
template <typename Operation>
Value through_mpz(Value left, Value right, Operation operation) {
  const Limbs first(left);
  const Limbs second(right);
  mpz_t first_view;
  mpz_t second_view;
  mpz_t result;
  mpz_init(result);
  operation(result, first.view(first_view), second.view(second_view));
  const Value number = consuming(left, right, to_number(result));
  mpz_clear(result);
  return number;
}

Value small_power(std::uint64_t base, std::uint64_t exponent, bool& overflows) {
  std::uint64_t power = 1;
  for (; exponent > 0 && !overflows; --exponent)
    overflows = __builtin_mul_overflow(power, base, &power) || power > largest_small;
  return small(power);
}

} // namespace

int compare(Value left, Value right) {
  const Limbs first(left);
  const Limbs second(right);
  if (first.size() != second.size())
    return first.size() < second.size() ? -1 : 1;
  touched += first.size();
  return mpn_cmp(first.data(), second.data(), first.size());
}

std::uint64_t limbs_touched() {
  return touched;
}

void start_numbers() {
  mp_set_memory_functions([](std::size_t bytes) { return resize_block(nullptr, 0, bytes); },
                          resize_block, free_block);
}

Value to_number(mpz_srcptr integer) {
  const auto size = static_cast<mp_size_t>(mpz_size(integer));
  if (size <= 1)
    return from_wide(mpz_getlimbn(integer, 0));
  Big* const big = new_big(size);
  std::copy_n(mpz_limbs_read(integer), size, big->limbs());
  return normalize(big, size);
}

Value pcf_from_word(std::uint64_t word) {
  return from_wide(word);
}

std::uint64_t pcf_fits_word(Value value) {
  const bool is_big = (value & tag_mask) == object_tag && object_of(value)->shape() == big_shape;
  return is_small(value) || (is_big && big_of(value)->size == 1) ? 1 : 0;
}

std::uint64_t pcf_to_word(Value number) {
  return Limbs(number).data()[0];
}

Value pcf_add(Value left, Value right) {
  if (is_small(left | right) && left + right >= left)
    return left + right;
  if (Wide sum = 0;
      is_wide(left) && is_wide(right) && !__builtin_add_overflow(wide(left), wide(right), &sum))
    return from_wide(sum, left, right);
  if (left == 0 || right == 0)
    return left | right;
  put_longer_first(left, right);
  const Limbs longer(left);
  const Limbs shorter(right);
  const mp_size_t size = longer.size();
  touched += shorter.size();
  Big* const sum = reuse_or_make(left, size + 1);
  sum->limbs()[size] = mpn_add(sum->limbs(), longer.data(), size, shorter.data(), shorter.size());
  return consuming(left, right, normalize(sum, size + 1));
}

Value pcf_sub(Value left, Value right) {
  if (is_small(left | right))
    return left > right ? left - right : 0;
  if (right == 0)
    return left;
  if (compare(left, right) <= 0)
    return consuming(left, right, 0);
  const Limbs larger(left);
  const Limbs smaller(right);
  touched += smaller.size();
  Big* const difference = reuse_or_make(left, larger.size());
  mpn_sub(difference->limbs(), larger.data(), larger.size(), smaller.data(), smaller.size());
  return consuming(left, right, normalize(difference, larger.size()));
}

Value pcf_mul(Value left, Value right) {
  if (is_wide(left) && is_wide(right) && (wide(left) | wide(right)) >> limb_bits == 0)
    return from_wide(wide(left) * wide(right), left, right);
  if (left == 0 || right == 0)
    return consuming(left, right, 0);
  if (left == small(1) || right == small(1))
    return left == small(1) ? right : left;
  put_longer_first(left, right);
  const Limbs longer(left);
  const Limbs shorter(right);
  const mp_size_t size = longer.size() + shorter.size();
  touched += size;
  if (shorter.size() > 1) {
    if (const auto bits = exact_log2(shorter))
      return consuming(left, right, shift_left(longer, *bits));
    if (const auto bits = exact_log2(longer))
      return consuming(left, right, shift_left(shorter, *bits));
  }
  Big* const product = shorter.size() == 1 ? reuse_or_make(left, size) : new_big(size);
  mp_limb_t* const limbs = product->limbs();
  if (shorter.size() == 1)
    limbs[size - 1] = mpn_mul_1(limbs, longer.data(), longer.size(), shorter.data()[0]);
  else if (left == right)
    mpn_sqr(limbs, longer.data(), longer.size());
  else
    mpn_mul(limbs, longer.data(), longer.size(), shorter.data(), shorter.size());
  return consuming(left, right, normalize(product, size));
}

Value pcf_div(Value left, Value right) {
  if (is_small(left | right))
    return right == 0 ? 0 : small(left / right);
  if (right == small(1))
    return left;
  if (right != 0 && is_wide(left) && is_wide(right))
    return from_wide(quotient_of(wide(left), wide(right)), left, right);
  if (right == 0 || compare(left, right) < 0)
    return consuming(left, right, 0);
  touched += Limbs(left).size();
  const Limbs divisor(right);
  if (const auto bits = exact_log2(divisor))
    return consuming(0, right, shift_right(left, *bits));
  // `mpz_tdiv_q` finds a short quotient without computing the long remainder.
  if (divisor.size() > 1)
    return through_mpz(left, right, mpz_tdiv_q);
  const Limbs dividend(left);
  Big* const quotient = reuse_or_make(left, dividend.size());
  short_quotient(quotient->limbs(), dividend, divisor.data()[0]);
  return consuming(left, right, normalize(quotient, dividend.size()));
}

Value pcf_mod(Value left, Value right) {
  if (is_small(left | right))
    return right == 0 ? left : left % right;
  if (right != 0 && is_wide(left) && is_wide(right))
    return from_wide(remainder_of(wide(left), wide(right)), left, right);
  if (right == 0 || compare(left, right) < 0)
    return consuming(0, right, left);
  const Limbs dividend(left);
  const Limbs divisor(right);
  if (const auto bits = exact_log2(divisor))
    return consuming(left, right, low_bits(dividend, *bits));
  if (divisor.size() > 1)
    return consuming(left, right, long_remainder(dividend, divisor));
  touched += dividend.size();
  return consuming(left, right, from_wide(short_remainder(dividend, divisor.data()[0])));
}

Value pcf_pow(Value left, Value right) {
  if (right == 0)
    return consuming(left, right, small(1));
  if (left == 0 || left == small(1))
    return consuming(left, right, left);
  if (!is_small(right))
    out_of_memory();
  if (const auto bits = exact_log2(Limbs(left)))
    return consuming(left, right, power_of_two(Wide{*bits} * (right >> 1)));
  if (is_small(left)) {
    bool overflows = false;
    const Value power = small_power(left >> 1, right >> 1, overflows);
    if (!overflows)
      return power;
  }
  return through_mpz(left, right, [](mpz_ptr power, mpz_srcptr base, mpz_srcptr exponent) {
    require_limbs(static_cast<double>(mpz_sizeinbase(base, 2)) * mpz_get_d(exponent) /
                  GMP_NUMB_BITS);
    mpz_pow_ui(power, base, mpz_get_ui(exponent));
  });
}

Value pcf_eq(Value left, Value right) {
  if (is_small(left) || is_small(right))
    return consuming(left, right, small(left == right ? 0 : 1));
  return consuming(left, right, small(compare(left, right) == 0 ? 0 : 1));
}

Value pcf_lt(Value left, Value right) {
  return consuming(left, right, small(compare(left, right) < 0 ? 0 : 1));
}

} // namespace pcfc::runtime
