// Runs a result and prints its value.
#pragma once

#include "calculi/lily/program.h"
#include "support/stepper.h"

#include <string>

namespace pcfc::calculi::lily {

/// The value as a closed term, or as a number if its type is `forall a. !(a -o a) -o a -o a`.
std::string evaluate(const Item& result, support::Strategy strategy, Program& program,
                     support::Stepper& stepper);

} // namespace pcfc::calculi::lily
