// Evaluation by name and by value (Figure 2).
#pragma once

#include "calculi/lily/program.h"
#include "support/stepper.h"

namespace pcfc::calculi::lily {

/// Reduces a closed, well-typed term to a value. `strategy` is `name` or `value`.
Term reduce_to_value(Term term, support::Strategy strategy, Program& program,
                     support::Stepper& stepper);

} // namespace pcfc::calculi::lily
