// Rewriting a test's expectations from the reference semantics.
#pragma once

#include "test/test_case.h"

namespace pcfc::tools {

/// Returns whether the file changed. If the reference gives no answer, it throws TestFailure and
/// leaves the file alone.
bool update(const TestCase& test, const Settings& settings);

} // namespace pcfc::tools
