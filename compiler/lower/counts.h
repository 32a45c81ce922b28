// Reference-count insertion, with borrowing.
//
// The plain form does not record L_rec's copies and erasures, so this pass derives them from
// liveness. A Copy goes before each instruction that takes a value that is still live afterwards,
// and an Erase goes where a value dies without being taken.
//
// With borrowing, a caller that keeps an argument alive anyway lends it to the callee, and no count
// changes. A function is specialised for each set of borrowed parameters, up to a limit.
//
// Requires: code with no Copy or Erase yet.
#pragma once

#include "lower/code.h"

namespace pcfc::lower {

void insert_counts(Program& program, bool may_borrow);

} // namespace pcfc::lower
