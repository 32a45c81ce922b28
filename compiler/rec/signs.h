// Finds the terms that cannot be negative, whose arithmetic then needs no test of a sign.
#pragma once

#include "rec/syntax.h"

namespace pcfc::rec {

struct Sign {
  /// If the term has a value, it is not negative.
  bool is_natural = true;
  /// The term is `x - k`, in the `else` branches of tests that x is none of 0 to k - 1.
  /// So it is negative just when x is.
  bool keeps_sign = false;
};

/// It takes linear time.
support::IdVector<TermId, Sign> find_signs(const Program& program);

} // namespace pcfc::rec
