// Gives the pipeline its code generator, and makes programs that run.
#pragma once

#include "codegen/jit.h"
#include "pipeline/pipeline.h"

#include <string>

namespace pcfc::driver {

/// LLVM, set up to write `stage`. The result lasts no longer than `source`.
pipeline::CodeGenerator code_generator(frontend::Frontend& source, frontend::Stage stage);

/// Writes an executable, whole or not at all.
void build(frontend::Frontend& source, const std::string& path);

/// Compiles into this process's memory.
codegen::Executable load(frontend::Frontend& source);

} // namespace pcfc::driver
