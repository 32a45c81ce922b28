// Runs a program on REC's source engine.
#pragma once

#include "rec/syntax.h"
#include "support/stepper.h"

#include <iosfwd>
#include <span>
#include <string>

namespace pcfc::rec {

/// Prints each result on a line of its own, flushed. By need is by name with each argument
/// evaluated at most once. Throws Failure: `usage` if the arguments do not fit, `exhausted` when
/// the run is stopped.
void evaluate(const Program& program, support::Strategy strategy,
              std::span<const std::string> arguments, support::Stepper& stepper, std::ostream& out);

} // namespace pcfc::rec
