// Comparing the ways to run one sample with the reference semantics.
#pragma once

#include "fuzz/report.h"
#include "fuzz/runner.h"
#include "fuzz/way.h"

#include <optional>
#include <vector>

namespace pcfc::tools {

/// The steps within which the reference must finish a run.
constexpr std::uint64_t reference_fuel = 60'000;

struct Examination {
  std::vector<Way> ways;
  /// Waits only briefly for code that seems not to end. For reduction, whose result is checked
  /// again.
  bool has_short_timeouts = false;
};

/// Works in a child, so a compiler that crashes or hangs is one more finding. Stops at the first.
Report examine(const Sample& sample, const Examination& examination);

/// Runs two builds of a sample at two sizes. Finds a different result, or a cost that grows faster
/// in the optimised one. Notes in `endings` whether they could be compared.
std::optional<Finding> compare_growth(Runner& baseline, Runner& optimised, Tally& endings);

/// Transforms the sample's L_rec as `way` says, verifies the output, and looks for a context that
/// tells the two apart. Counts the verdict in the report's endings.
std::optional<Finding> compare_transformed(const Sample& sample, const Way& way,
                                           const ScratchFolder& scratch, Report& report);

} // namespace pcfc::tools
