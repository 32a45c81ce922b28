// Let-floating inward, with dead-code elimination.
//
// Puts each `let` where it belongs: nowhere if it is unused, at its use if it has one, and
// otherwise in the innermost branch or thunk that holds all its uses.
//
//   let x = f a in ifz c then 0 else x * x      becomes      ifz c then 0 else let x = f a in x * x
//
// No work is repeated, since the plain form has no λ for a value to move under.
#pragma once

#include "optimize/context.h"

namespace pcfc::optimize {

/// Takes an expression whose arguments and components are all atoms.
const Expr* place_lets(Program& program, const Expr* body);

} // namespace pcfc::optimize
