// Let-floating inward, with dead-code elimination.
//
// Drops an unused `let`, substitutes a `let` that has one use, and moves any other into the
// innermost branch or thunk that holds all its uses, so that other paths make no thunk for it.
// Requires: an expression whose arguments and pair components are all atoms.
//
//   let x = f a in ifz c then 0 else x * x      becomes      ifz c then 0 else let x = f a in x * x
//
// No work is repeated, since the plain form has no λ for a value to move under.
#pragma once

#include "optimize/context.h"

namespace pcfc::optimize {

const Expr* place_lets(Program& program, const Expr* body);

} // namespace pcfc::optimize
