// Holding one test to its directives.
#pragma once

#include "test/test_case.h"

#include <cstdint>
#include <string>
#include <vector>

namespace pcfc::tools {

/// How much a test that did not fail has shown.
struct Evidence {
  /// Whether anything at all was held to the directives.
  bool has_checked = false;
  /// The runs of the `engines` check that came to an end, or without it those of `stack`.
  std::uint64_t engine_runs = 0;
  /// A line for each run on which no engine did.
  std::vector<std::string> skipped = {};
};

/// Throws TestFailure at the first thing that is wrong.
Evidence check(const TestCase& test, const Settings& settings);

/// Returns whether the file changed. If the reference gives no answer, it throws TestFailure and
/// leaves the file alone.
bool update(const TestCase& test, const Settings& settings);

} // namespace pcfc::tools
