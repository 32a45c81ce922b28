// Holds the optimiser to its promise that no pass makes a program worse. It counts work, and needs
// no clock.
#pragma once

#include "fuzz/report.h"
#include "fuzz/runner.h"

#include <optional>

namespace pcfc::tools {

/// Runs two builds of a sample at two sizes. Finds a different result, or a cost that grows faster
/// in the optimised one. Notes in `endings` whether they could be compared.
std::optional<Finding> compare_growth(Runner& baseline, Runner& optimised, Tally& endings);

} // namespace pcfc::tools
