// Case-of-case: a test whose value is itself chosen by a test moves into the inner test's branches,
// where it is often decided.
//
//   ifz (ifz a then 1 else 0) then b else c
// becomes
//   ifz a then c else b
#pragma once

#include "optimize/context.h"

namespace pcfc::optimize {

/// Null unless some leaf of the inner choice is a constant, and little has to be copied.
const Expr* push_into_test(Context& context, const If& outer, support::Span span);

} // namespace pcfc::optimize
