// Results in the JUnit XML format that CI services read.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace pcfc::tools {

enum class Status : std::uint8_t { passed, failed, skipped };

struct TestResult {
  std::string path;
  Status status = Status::passed;
  /// Why it failed or was skipped: a summary line, then any details.
  /// For a test that passed, the checks that were skipped.
  std::string message = {};
  double seconds = 0;
  std::uint64_t engine_runs = 0;
};

std::string junit_report(std::span<const TestResult> results);

} // namespace pcfc::tools
