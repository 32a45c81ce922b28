// The ways from a program that has been read to what a user asks for.
//
//     Compilation compilation{support::load_source(path), options};
//     const std::string text = emit(*read(compilation), Stage::lrec);
//
// All throw Rejected, with the reasons in the compilation's diagnostics, or a Failure.
#pragma once

#include "driver/frontend.h"

#include <span>
#include <string>

namespace pcfc::machine {
struct Program;
} // namespace pcfc::machine

namespace pcfc::driver {

/// The machine code, optimised as the options say.
machine::Program lowered(Frontend& source);

/// The bytes of a stage.
std::string emit(Frontend& program, Stage stage);

/// Writes an executable, whole or not at all.
void build(Frontend& program, const std::string& path);

/// Compiles in memory and runs in this process, which ends if the stack or memory runs out.
/// `command` starts with the program's name. Returns the exit status.
int run(Frontend& program, std::span<const std::string> command);

/// Runs on the reference engine that the options name.
void evaluate(Frontend& program, const Evaluation& evaluation);

} // namespace pcfc::driver
