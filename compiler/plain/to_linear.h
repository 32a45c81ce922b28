// Converts the plain form back to L_rec, so that the optimiser's output can be verified and run.
#pragma once

#include "lrec/program.h"
#include "plain/program.h"

namespace pcfc::plain {

/// Infers the types, writes recursion with Y, and inserts the copies and erasures that make the
/// terms linear. Requires a program that passes verify.
lrec::Program to_linear(const Program& program);

} // namespace pcfc::plain
