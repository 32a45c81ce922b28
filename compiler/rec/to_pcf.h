// REC to PCF. The integer n becomes the natural 2n, and -n becomes 2n - 1.
#pragma once

#include "pcf/infer.h"
#include "rec/syntax.h"
#include "support/diagnostic.h"
#include "support/stepper.h"

namespace pcfc::rec {

/// The strategy is part of the PCF program, whose spans point into the REC source.
/// Translate it on with Scalar::integer for its numbers.
pcf::TypedProgram to_pcf(const Program& program, support::Strategy strategy,
                         support::Diagnostics& diagnostics);

} // namespace pcfc::rec
