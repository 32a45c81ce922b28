// Programs for other people's compilers: PCF with no arguments, in just the constructs that one
// dialect has. Most end soon and keep to small numbers, and the reference picks those that do.
#pragma once

#include "dialect/dialect.h"
#include "generate/chooser.h"

namespace pcfc::tools {

/// No numeral in it is above `largest`.
std::string generate_for_dialect(const dialect::Dialect& dialect, std::uint64_t largest,
                                 Chooser& chooser);

} // namespace pcfc::tools
