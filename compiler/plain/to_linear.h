// From the plain form to L_rec.
#pragma once

#include "lrec/program.h"
#include "plain/program.h"

namespace pcfc::plain {

/// Infers the types, writes recursion with Y, and puts the copies and erasures in again.
lrec::Program to_linear(const Program& program);

} // namespace pcfc::plain
