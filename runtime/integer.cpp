// Signed arithmetic on the naturals that stand for integers: n is 2n, and -n is 2n - 1.
#include "runtime/number.h"

namespace pcfc::runtime {
namespace {

Value negate(Value code) {
  return is_negative(code) ? pcf_add(code, small(1)) : pcf_sub(code, small(1));
}

/// 2|n|
Value twice_the_size(Value code) {
  return is_negative(code) ? negate(code) : code;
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
  const bool signs_differ = is_negative(left) != is_negative(right);
  const Value product = pcf_div(pcf_mul(twice_the_size(left), twice_the_size(right)), small(2));
  return signs_differ ? negate(product) : product;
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

} // namespace pcfc::runtime
