// Which functions need not force their parameters under call by value.
#pragma once

#include "rec/syntax.h"

namespace pcfc::rec {

/// Whether every terminating run of the body evaluates every parameter, given that each function
/// which it calls evaluates all its arguments.
bool evaluates_all_parameters(const Program& program, EquationId equation);

} // namespace pcfc::rec
