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

using SignTable = support::IdVector<TermId, Sign>;

/// A top-level function has two versions, and a call whose arguments are natural gets the first.
struct Signs {
  /// Where the parameters of top-level equations are natural.
  SignTable on_naturals;
  /// Where they may be negative.
  SignTable on_integers;
};

/// It takes linear time.
Signs find_signs(const Program& program);

} // namespace pcfc::rec
