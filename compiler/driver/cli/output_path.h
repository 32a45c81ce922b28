// Where a compilation's output goes.
#pragma once

#include "driver/command_line.h"

#include <string>

namespace pcfc::driver {

/// What -o says, or else the default. Throws Failure rather than name a source file.
std::string output_path(const CommandLine& line);

} // namespace pcfc::driver
