// One command that a test runs, and what may be demanded of its outcome.
#pragma once

#include "harness/directives.h"
#include "harness/process.h"

#include "harness/foreign.h"
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::tools {

/// What a failure's recipe calls the executable that was in the scratch folder.
constexpr const char* program_name = "pcf-test.out";

/// Directives cannot hold the blanks that start or end a line.
std::vector<std::string> trimmed_lines(std::string_view text);

/// The message is a summary line, then the details.
struct TestFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Each `demand` throws TestFailure if it is not met.
class Trial {
public:
  /// Runs the command. `title` names it in a failure, and `setup` is what to type before it.
  Trial(std::string title, const Command& command, const Limits& limits,
        const std::string& setup = "");

  /// From now on its output is only the values that another compiler's programs show in it,
  /// with no blank lines at the end.
  void keep_values(const Foreign& foreign);

  [[nodiscard]] const Outcome& outcome() const { return outcome_; }
  /// What to type to come to this point again.
  [[nodiscard]] const std::string& recipe() const { return recipe_; }
  /// N, from the last line `name: N` of standard error.
  [[nodiscard]] std::optional<std::uint64_t> figure(std::string_view name) const;
  /// The line of the first located error.
  [[nodiscard]] std::optional<std::uint64_t> error_line() const;
  /// Whether an `error:`, `note:` or `help:` message holds `word`.
  [[nodiscard]] bool mentions(std::string_view word) const;

  void demand_success() const;
  /// It printed the run's lines, and then finished or diverged as the run says.
  void demand(const Run& run) const;
  /// What it printed before it was cut short starts the run's lines.
  void demand_start_of(const Run& run) const;
  void demand_figure(std::string_view name, std::uint64_t wanted) const;
  void demand_error(const ExpectedError& error) const;

  [[noreturn]] void fail(const std::string& problem, const std::string& details = "") const;

private:
  std::string title_;
  std::string recipe_;
  Outcome outcome_;
};

} // namespace pcfc::tools
