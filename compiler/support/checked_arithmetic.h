// Products and powers for the reference engines. Each throws an `exhausted` Failure if its result
// could not fit in memory.
#pragma once

#include "support/natural.h"

namespace pcfc::support {

Integer checked_product(const Integer& left, const Integer& right);

/// A negative exponent counts as 0.
Integer checked_power(const Integer& base, const Integer& exponent);

} // namespace pcfc::support
