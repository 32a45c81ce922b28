// The ways from a program that has been read to what a user asks for.
//
//     frontend::Compilation compilation{system::load_source(path), options};
//     const std::string text = emit(*read(compilation), frontend::Stage::lrec);
//
// All throw Rejected, with the reasons in the compilation's diagnostics, or a Failure.
#pragma once

#include "codegen/codegen.h"
#include "frontend/frontend.h"

#include <string>

namespace pcfc::driver {

/// The passes that can be turned off.
support::PassNames optional_passes();
/// The passes that the program can be printed after.
support::PassNames printable_passes();

/// The L_rec after the optimiser, and the code that the chosen back end makes of the program.
lrec::Program optimized(frontend::Frontend& source);
codegen::Code lowered(frontend::Frontend& source);
codegen::Options codegen_options(frontend::Frontend& source);

/// The bytes of a stage.
std::string emit(frontend::Frontend& source, frontend::Stage stage);

/// Writes an executable, whole or not at all.
void build(frontend::Frontend& source, const std::string& path);

/// Compiles into this process's memory.
codegen::Executable load(frontend::Frontend& source);

} // namespace pcfc::driver
