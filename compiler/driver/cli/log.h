// The log that -v turns on.
#pragma once

#include "frontend/render.h"
#include "support/pass_timer.h"

namespace pcfc::driver {

/// A timer that logs each pass on standard error as it starts.
support::PassTimer logging_timer(frontend::Style style);

} // namespace pcfc::driver
