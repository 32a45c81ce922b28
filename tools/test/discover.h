// Finding the tests that a command line names.
#pragma once

#include <string>
#include <vector>

namespace pcfc::tools {

/// The named files, and the programs anywhere under the named folders, sorted within each.
/// Only paths that the regular expression `filter` matches somewhere are kept.
/// Throws Failure if a path cannot be read or no test is found.
std::vector<std::string> discover_tests(const std::vector<std::string>& paths,
                                        const std::string& filter);

} // namespace pcfc::tools
