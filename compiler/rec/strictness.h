// Which arguments call by value must force, because nothing else is sure to evaluate them.
#pragma once

#include "rec/syntax.h"

#include <llvm/ADT/SmallBitVector.h>

namespace pcfc::rec {

/// The parameters that every terminating run of the equation evaluates, given that each function
/// that it calls evaluates all its arguments.
llvm::SmallBitVector needed_parameters(const Program& program, EquationId equation);

} // namespace pcfc::rec
