// What was learnt from one sample. It travels from a child process as text.
#pragma once

#include "generate/sample.h"

#include <cstddef>
#include <optional>
#include <string>

namespace pcfc::tools {

struct Finding {
  /// Such as "wrong result". Reduction keeps it the same.
  std::string kind;
  std::string details = {};
  /// What the compiler or the program said as it failed. Reduction keeps that too.
  std::string message = {};
  /// The sample's run that shows it, and what that run should do.
  std::size_t run = 0;
  std::string expected_output = {};
  bool should_diverge = false;
  /// It is about what a transformation has made of the sample, and not about a run.
  bool is_of_comparison = false;
};

struct Report {
  /// The way that was being tried. It is unset while the reference runs.
  std::optional<std::size_t> way;
  std::optional<Finding> finding;
  Tally rules;
  /// The runs, by how they end.
  Tally endings;
};

/// One line, with its line end.
std::string encode(const Report& report);
/// From the last whole line, if there is any.
Report decode_last(const std::string& lines);

} // namespace pcfc::tools
