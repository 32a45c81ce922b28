// The meaning of the operators on numbers, for the source engine.
#pragma once

#include "pcf/engine/values.h"
#include "support/stepper.h"

namespace pcfc::pcf {

/// All are total. Throws an `exhausted` Failure if the result would be too large.
Value calculate(Operator op, const support::Integer& left, const support::Integer& right,
                bool has_integers, std::uint64_t most_bits);

/// Throws an `exhausted` Failure unless an operation has kept to the bounds.
void check_bounds(const support::Stepper::Bounds& bounds, Operator op,
                  const support::Integer& right, const Value& result);

} // namespace pcfc::pcf
