// One item of a program, as a program of its own.
#pragma once

#include "pcf/syntax.h"

#include <cstddef>
#include <vector>

namespace pcfc::pcf {

/// The item at `index`, after the definitions that it depends on. With `keeps_hiding`, also those
/// of a name that has been defined more than once, since they decide what it means now.
std::vector<Item> items_needed(const Program& program, std::size_t index,
                               bool keeps_hiding = false);

} // namespace pcfc::pcf
