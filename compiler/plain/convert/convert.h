// From L_rec to the plain form, and back.
#pragma once

#include "lrec/program.h"
#include "plain/program.h"

namespace pcfc::plain {

/// Drops copies and erasures, lifts every λ, and turns Y and the recursors into recursive
/// functions. Requires `source` to be linear and well typed.
Program read_back(const lrec::Program& source);

/// Closes every function: its free locals become its first parameters, and each call or closure of
/// the function passes them. Requires each local to have exactly one binder in the program.
void lift(Program& program);

/// Infers the types, writes recursion with Y, and inserts the copies and erasures that make the
/// terms linear. Requires a program that passes verify.
lrec::Program to_linear(const Program& program);

} // namespace pcfc::plain
