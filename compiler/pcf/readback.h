// The source engine's states as terms, for traces. Recursive and top-level names stay names.
#pragma once

#include "pcf/print.h"
#include "pcf/values.h"

#include <cstddef>

namespace pcfc::pcf {

/// Stops soon after `room` bytes.
Phrase read_back(const Program& program, const Computation& computation, std::size_t room);

} // namespace pcfc::pcf
