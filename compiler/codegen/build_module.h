// A whole program as an LLVM module.
#pragma once

#include "codegen/codegen.h"
#include "codegen/debug_info.h"

namespace pcfc::codegen {

/// Each defines the code and its `main`. `debug` may be null.
void build_module(const lower::Program& program, llvm::Module& module, const Options& options,
                  DebugInfo* debug);
void build_module(const stack::Program& program, llvm::Module& module, const Options& options,
                  DebugInfo* debug);

} // namespace pcfc::codegen
