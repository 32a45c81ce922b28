// `pcfc repl`: the prompt and its commands.
#pragma once

#include "driver/cli/console.h"
#include "driver/command_line.h"

namespace pcfc::driver {

/// Loads the command line's file, if any, and answers until the input ends. Returns the status.
int repl(const CommandLine& line, std::vector<support::SourceFile> preludes,
         const Console& console);

} // namespace pcfc::driver
