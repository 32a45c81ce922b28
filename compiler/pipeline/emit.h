// --emit: the observer that writes out one stage.
#pragma once

#include "pipeline/pipeline.h"

namespace pcfc::pipeline {

/// The bytes of any stage but `html`. Only LLVM's stages need `generate`.
std::string emit(frontend::Frontend& source, Stage stage, const CodeGenerator& generate = nullptr);

} // namespace pcfc::pipeline
