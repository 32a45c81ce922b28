// Definition 4 of "Linear Recursion", in one pass.
#pragma once

#include "lrec/program.h"

namespace pcfc::lrec {

/// Takes a program whose variables occur any number of times, and makes it linear: a copy goes
/// where the uses of a variable part, and an erasure under a binder that has none.
/// The branches of an `ifz` share their variables, so each erases those that only the other uses.
void linearize(Program& program);

} // namespace pcfc::lrec
