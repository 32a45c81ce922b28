// Which functions are sure to evaluate all their arguments.
#pragma once

#include "rec/syntax.h"
#include "support/stepper.h"

namespace pcfc::rec {

/// For each equation, whether every terminating run of its body evaluates every parameter.
/// By value, that is given that each function which it calls evaluates all its arguments.
support::IdVector<EquationId, bool> find_strict(const Program& program, support::Strategy strategy);

} // namespace pcfc::rec
