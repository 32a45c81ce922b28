// --emit=resource for PCF: where a program copies and erases, as resource terms.
#pragma once

#include "pcf/syntax.h"

#include <string>

namespace pcfc::frontend {

/// One line for each item: `name = term` for a definition, and the bare term for a result.
/// Constants and top-level names are left as names. `normalize` applies Figure 7 of "L-types for
/// resource awareness".
std::string emit_resource_terms(const pcf::Program& program, bool normalize);

} // namespace pcfc::frontend
