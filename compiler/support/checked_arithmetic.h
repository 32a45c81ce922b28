// Arithmetic for the reference engines. Each function throws an `exhausted` Failure if its result
// could not fit in memory, or would have more than `most_bits` bits.
#pragma once

#include "support/natural.h"

#include <cstdint>

namespace pcfc::support {

constexpr std::uint64_t any_bits = UINT64_MAX;

/// For a result that is cheap to compute, such as a sum.
Integer checked(Integer result, std::uint64_t most_bits);

Integer checked_product(const Integer& left, const Integer& right, std::uint64_t most_bits);

/// A negative exponent counts as 0.
Integer checked_power(const Integer& base, const Integer& exponent, std::uint64_t most_bits);

} // namespace pcfc::support
