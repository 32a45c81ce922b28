// `pcfc run`.
#pragma once

#include "driver/cli/console.h"
#include "driver/frontend.h"

#include <span>
#include <string>

namespace pcfc::driver {

/// Compiles in memory and runs. Returns the program's exit status, unless it ends the process.
int run(Frontend& program, std::span<const std::string> arguments, const Console& console);

} // namespace pcfc::driver
