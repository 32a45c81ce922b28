// The source engine: PCF's own rules, which everything else is judged against.
#pragma once

#include "pcf/engine/values.h"
#include "pcf/inference/infer.h"
#include "support/stepper.h"

#include <iosfwd>
#include <span>
#include <string>
#include <vector>

namespace pcfc::pcf {

/// Prints each result on a line of its own, flushed. If the last is a function of numbers and
/// booleans, it is applied to `arguments`. Throws Failure: `usage` before anything is printed if
/// they do not fit, `exhausted` when the run is stopped.
void evaluate(const TypedProgram& program, support::Strategy strategy,
              std::span<const std::string> arguments, support::Stepper& stepper, std::ostream& out);

/// The values that `words` give to the last result. Throws a usage Failure if they do not fit.
std::vector<Value> read_arguments(const TypedProgram& program, std::span<const std::string> words);

} // namespace pcfc::pcf
