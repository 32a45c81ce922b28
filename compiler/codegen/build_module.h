// A whole program as an LLVM module.
#pragma once

#include "codegen/codegen.h"
#include "machine/code.h"

namespace llvm {
class Module;
} // namespace llvm

namespace pcfc::codegen {

/// Defines the code, the runtime::Program that describes it, and a `main` that hands that over.
void build_module(const machine::Program& program, llvm::Module& module, const Options& options);

} // namespace pcfc::codegen
