// Arithmetic on integers, each encoded as a natural number, its *code*: the code of n >= 0 is 2n,
// and the code of -n is 2n - 1.
#include "runtime/number.h"

#include <utility>

namespace pcfc::runtime {
namespace {

Value negate(Value code) {
  return is_negative(code) ? pcf_add(code, small(1)) : pcf_sub(code, small(1));
}

/// 2|n|, from the code of n.
Value twice_the_size(Value code) {
  return is_negative(code) ? negate(code) : code;
}

/// |n|, from the code of n.
Value size(Value code) {
  return pcf_div(twice_the_size(code), small(2));
}

Value negate_if(bool is_wanted, Value code) {
  return is_wanted ? negate(code) : code;
}

} // namespace

Value pcf_iadd(Value left, Value right) {
  const bool left_is_negative = is_negative(left);
  if (left_is_negative == is_negative(right))
    return pcf_add(pcf_add(left, right), small(left_is_negative ? 1 : 0));
  const Value odd = left_is_negative ? left : right;
  const Value even = left_is_negative ? right : left;
  return compare(odd, even) < 0 ? pcf_sub(pcf_sub(even, odd), small(1)) : pcf_sub(odd, even);
}

Value pcf_isub(Value left, Value right) {
  return pcf_iadd(left, negate(right));
}

Value pcf_imul(Value left, Value right) {
  if (left == 0 || right == 0)
    return pcf_mul(left, right);
  const bool signs_differ = is_negative(left) != is_negative(right);
  // 2|ab| = 2|a| * |b|. Halving takes a pass over the limbs, so the shorter operand is halved.
  if (Limbs(left).size() < Limbs(right).size())
    std::swap(left, right);
  return negate_if(signs_differ, pcf_mul(twice_the_size(left), size(right)));
}

Value pcf_idiv(Value left, Value right) {
  const bool signs_differ = is_negative(left) != is_negative(right);
  if (!is_small(right))
    return negate_if(signs_differ,
                     pcf_mul(pcf_div(twice_the_size(left), twice_the_size(right)), small(2)));
  // 2|a| / |b| is twice the quotient, or one more than that. Clearing its lowest bit is cheaper
  // than doubling a long quotient.
  const Value nearly = pcf_div(twice_the_size(left), size(right));
  return negate_if(signs_differ, pcf_sub(nearly, small(is_odd(nearly) ? 1 : 0)));
}

Value pcf_imod(Value left, Value right) {
  const bool left_is_negative = is_negative(left);
  return negate_if(left_is_negative, pcf_mod(twice_the_size(left), twice_the_size(right)));
}

Value pcf_ipow(Value left, Value right) {
  if (is_negative(right))
    pcf_release(std::exchange(right, 0));
  const Value exponent = size(right);
  const bool is_below_zero = is_negative(left) && is_odd(exponent);
  return negate_if(is_below_zero, pcf_mul(pcf_pow(size(left), exponent), small(2)));
}

Value pcf_ilt(Value left, Value right) {
  if (is_negative(left) && is_negative(right))
    return pcf_lt(right, left);
  if (!is_negative(left) && !is_negative(right))
    return pcf_lt(left, right);
  const Value answer = small(is_negative(left) ? 0 : 1);
  pcf_release(left);
  pcf_release(right);
  return answer;
}

Value pcf_on_signed_words(Value left, Value right, Value (*operation)(Value, Value)) {
  return to_signed_word(operation(from_signed_word(left), from_signed_word(right)));
}

} // namespace pcfc::runtime
