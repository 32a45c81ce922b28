// Reading a source file.
#pragma once

#include "support/source.h"

#include <string>

namespace pcfc::system {

/// Reads and decodes a file, or standard input for "-". Throws Failure, naming the cause.
support::SourceFile load_source(const std::string& path);

} // namespace pcfc::system
