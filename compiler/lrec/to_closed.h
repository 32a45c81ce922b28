// Closes iterated functions (section 6.1 of "Linear Recursion").
#pragma once

#include "lrec/program.h"
#include "support/diagnostic.h"

namespace pcfc::lrec {

/// A program that is closed at construction: the free variables of each iterated function travel
/// in the iteration's state. Reports each variable that cannot, then throws Rejected.
Program to_closed(Program program, support::Diagnostics& diagnostics);

} // namespace pcfc::lrec
