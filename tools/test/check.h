// Holding one test to its directives.
#pragma once

#include "test/test_case.h"

namespace pcfc::tools {

/// Throws TestFailure at the first thing that is wrong.
void check(const TestCase& test, const Settings& settings);

} // namespace pcfc::tools
