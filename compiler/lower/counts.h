// Reference-count insertion, with borrowing.
//
// The plain form has forgotten L_rec's copies and erasures. This places them afresh, from liveness:
// a copy just before a value is given away while it is still needed, and an erasure as soon as it
// is not.
//
// With borrowing, a caller that keeps a value anyway lends it and no count changes. A function is
// compiled once for each way in which it is lent its arguments, up to a few.
#pragma once

#include "lower/code.h"

namespace pcfc::lower {

void insert_counts(Program& program, bool may_borrow);

} // namespace pcfc::lower
