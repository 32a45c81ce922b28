// Evaluatedness analysis: finds the registers that can never hold a thunk, and drops their forces.
//
// Strictness only decides where a value is evaluated. What may be trusted afterwards is found
// here, by following each thunk through parameters, fields and components. A second search leaves
// out the thunks that are seldom made, and tells the word version what to expect.
#pragma once

#include "lower/code.h"

namespace pcfc::lower {

void find_evaluated(Program& program);

} // namespace pcfc::lower
