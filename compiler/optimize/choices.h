// Case-of-case: moves a test of an `ifz` into the branches of that `ifz`, where the outer test can
// often be decided.
// Requires: a constant among the inner branches. An outer branch that is copied must be small.
//
//   ifz (ifz a then 1 else 0) then b else c
// becomes
//   ifz a then c else b
#pragma once

#include "optimize/context.h"

namespace pcfc::optimize {

/// The rewritten `outer`, or null if the requirements above are not met.
const Expr* push_into_test(Context& context, const If& outer, support::Span span);

} // namespace pcfc::optimize
