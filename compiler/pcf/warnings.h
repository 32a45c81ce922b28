// Warnings about results that are right, but that their authors tend to misread.
#pragma once

#include "pcf/infer.h"
#include "support/source.h"

namespace pcfc::pcf {

/// The program may have errors.
void warn(const TypedProgram& program, const support::SourceFile& source,
          support::Diagnostics& diagnostics);

} // namespace pcfc::pcf
