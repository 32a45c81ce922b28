// The typing rules of Figure 1.
#pragma once

#include "calculi/lily/program.h"
#include "calculi/lily/syntax.h"
#include "support/diagnostic.h"

#include <memory>

namespace pcfc::calculi::lily {

/// Reports the errors of every item, then throws Rejected if there was one.
std::unique_ptr<Program> check(const syntax::Program& syntax, support::Diagnostics& diagnostics);

} // namespace pcfc::calculi::lily
