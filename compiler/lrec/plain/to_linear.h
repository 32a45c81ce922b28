// From the plain form to L_rec.
#pragma once

#include "lrec/plain/program.h"
#include "lrec/program.h"

namespace pcfc::lrec::plain {

/// Infers the types, writes recursion with Y, and puts the copies and erasures in again.
lrec::Program to_linear(const Program& program);

} // namespace pcfc::lrec::plain
