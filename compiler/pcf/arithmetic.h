// The meaning of the operators on numbers, for the source engine.
#pragma once

#include "pcf/values.h"

namespace pcfc::pcf {

/// All are total. Throws an `exhausted` Failure if the result could not fit in memory.
Value calculate(Operator op, const support::Integer& left, const support::Integer& right,
                bool has_integers);

} // namespace pcfc::pcf
