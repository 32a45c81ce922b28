// What the command line and the REPL tell of a run on a reference engine.
#pragma once

#include "driver/cli/console.h"
#include "driver/command_line.h"
#include "explain/explain.h"

namespace pcfc::driver {

/// Writes the report where and how `line` asks, and gives the exit status.
int write_explanation(const CommandLine& line, const explain::Report& report,
                      const Console& console);

/// frontend::evaluate. If the run is stopped, the Failure names the definition that it was in.
void evaluate_saying_where(frontend::Frontend& program, const frontend::Evaluation& evaluation,
                           const Console& console);

/// Throws a usage Failure unless the engine evaluates each result of `program` by itself.
void check_can_keep_going(const frontend::Frontend& program);

} // namespace pcfc::driver
