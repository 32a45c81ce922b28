// The ways from a program that has been read to what a user asks for.
//
//     Compilation compilation{support::load_source(path), options};
//     const std::string text = emit(*read(compilation), Stage::lrec);
//
// All throw Rejected, with the reasons in the compilation's diagnostics, or a Failure.
#pragma once

#include "codegen/codegen.h"
#include "driver/frontend.h"

#include <string>

namespace pcfc::driver {

/// The machine code, optimised as the options say.
machine::Program lowered(Frontend& source);

/// The bytes of a stage.
std::string emit(Frontend& program, Stage stage);

/// Writes an executable, whole or not at all.
void build(Frontend& program, const std::string& path);

/// Compiles into this process's memory.
codegen::Executable load(Frontend& program);

/// Runs on the reference engine that the options name.
void evaluate(Frontend& program, const Evaluation& evaluation);

} // namespace pcfc::driver
