// The optimiser's passes on the plain form, and the order in which they run.
#pragma once

#include "optimize/report.h"
#include "plain/program.h"
#include "support/pass_manager.h"

#include <string_view>
#include <vector>

namespace pcfc::optimize {

/// Any of them may be turned off.
std::vector<std::string_view> pass_names();

void optimize(plain::Program& program, support::PassManager& passes, Report& report);

} // namespace pcfc::optimize
