// The parts of the commands that `main` and the REPL share.
#pragma once

#include "driver/cli/console.h"
#include "driver/command_line.h"
#include "explain/explain.h"
#include "frontend/frontend.h"
#include "frontend/render.h"
#include "support/pass_timer.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <atomic>
#include <span>
#include <string>
#include <string_view>

namespace pcfc::driver {

/// Compiles in memory and runs. Returns the program's exit status, unless it ends the process.
int run(frontend::Frontend& program, std::span<const std::string> arguments,
        const Console& console);

/// Writes the report where and how `line` asks, and gives the exit status.
int write_explanation(const CommandLine& line, const explain::Report& report,
                      const Console& console);

/// Compares the last results of the two, writes the verdict, and gives the exit status.
/// `files` has the names of the sides' files, if those differ.
int write_comparison(const CommandLine& line, const support::SourceFile& left,
                     const support::SourceFile& right, const Console& console,
                     const std::array<std::string, 2>& files = {});
/// `pcfc compare`. `terms` are those of -e.
int compare_files(const CommandLine& line, const std::vector<support::SourceFile>& preludes,
                  std::span<const support::SourceFile> terms, const Console& console);

/// frontend::evaluate. If the run is stopped, the Failure names the definition that it was in.
void evaluate_saying_where(frontend::Frontend& program, const frontend::Evaluation& evaluation,
                           const Console& console);

/// Throws a usage Failure unless the engine evaluates each result of `program` by itself.
void check_can_keep_going(const frontend::Frontend& program);

/// Runs `work` in a child process and returns the exit status. What the child writes to the
/// descriptor `stream` goes to `receive`, piece by piece. Setting `interrupted` kills the child.
int run_in_child(llvm::function_ref<int()> work, int stream,
                 llvm::function_ref<void(std::string_view)> receive,
                 const std::atomic<bool>& interrupted = false);

/// A timer that logs each pass on standard error as it starts.
support::PassTimer logging_timer(frontend::Style style);

/// What -o says, or else the default. Throws Failure rather than name a source file.
std::string output_path(const CommandLine& line);

/// Loads the command line's file, if any, and answers until the input ends. Returns the status.
int repl(const CommandLine& line, std::vector<support::SourceFile> preludes,
         const Console& console);

} // namespace pcfc::driver
