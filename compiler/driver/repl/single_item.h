// One item of a REPL's input, as a program of its own.
#pragma once

#include "pcf/syntax.h"

#include <cstddef>
#include <vector>

namespace pcfc::driver {

/// The item at `index`, after the definitions that it depends on.
std::vector<pcf::Item> items_needed(const pcf::Program& program, std::size_t index);

} // namespace pcfc::driver
