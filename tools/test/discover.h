// Finding the tests that a command line names.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <string>
#include <string_view>
#include <vector>

namespace pcfc::tools {

using IsTest = llvm::function_ref<bool(const std::string& path)>;

/// The named files, and those anywhere under the named folders that are tests, sorted within each.
/// Only paths that the regular expression `filter` matches somewhere are kept.
/// Throws Failure if a path cannot be read or, with `help`, if no test is found.
std::vector<std::string> discover_tests(const std::vector<std::string>& paths,
                                        const std::string& filter, IsTest is_test,
                                        std::string_view help);

} // namespace pcfc::tools
