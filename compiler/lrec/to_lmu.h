// From L_rec to L_μ (section 3.2 of "Linear Recursion").
#pragma once

#include "lrec/program.h"
#include "support/diagnostic.h"

namespace pcfc::lrec {

/// Rewrites every `rec` and `Y` into `iter` and `mu`. Warns at each unbounded recursor, because
/// the encoding counts its steps before it takes any.
Program to_lmu(Program program, support::Diagnostics& diagnostics);

} // namespace pcfc::lrec
