// `pcfc run`.
#pragma once

#include "driver/cli/console.h"
#include "frontend/frontend.h"

#include <span>
#include <string>

namespace pcfc::driver {

/// Compiles in memory and runs. Returns the program's exit status, unless it ends the process.
int run(frontend::Frontend& program, std::span<const std::string> arguments,
        const Console& console);

} // namespace pcfc::driver
