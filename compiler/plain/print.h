// The plain form as text, for --emit=plain and --print-after.
#pragma once

#include "plain/analysis/strictness.h"

#include <string>

namespace pcfc::plain {

/// The functions that the results reach, callees first. A binder that is strict gets a `!`.
std::string print(const Program& program, const Strictness& strictness = Strictness());

} // namespace pcfc::plain
