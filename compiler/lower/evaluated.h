// Evaluatedness analysis: finds the registers that can never hold a thunk, and drops their forces.
//
// Strictness analysis only decides where a value is evaluated. This pass proves which values are
// evaluated, by following each thunk through parameters, fields and pair components. A second
// search ignores the thunks that are seldom made, and sets `is_often_thunk` for words.h.
//
// Requires: the whole program, before `counts` gives closures a second code pointer.
#pragma once

#include "lower/code.h"

namespace pcfc::lower {

void find_evaluated(Program& program);

} // namespace pcfc::lower
