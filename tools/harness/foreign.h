// Someone else's compiler or interpreter, as `--compiler`, `--run` and `--extract` give it.
#pragma once

#include "harness/process.h"
#include "harness/tool.h"

#include <optional>
#include <string>
#include <vector>

namespace pcfc::tools {

/// The commands are lines for the shell. Each is empty if it was not given.
struct ForeignOptions {
  std::string compiler;
  std::string run;
  std::string extract;

  void declare(Tool& tool);
};

class Foreign {
public:
  /// Nothing if there is no command. Throws a usage Failure if the options make no sense.
  static std::optional<Foreign> from(const ForeignOptions& options);

  /// Compiles `input` to the executable `output`. An interpreter has no such step.
  [[nodiscard]] std::optional<Command> compile(const std::string& input,
                                               const std::string& output) const;
  /// Runs the program, once that is done.
  [[nodiscard]] Command run(const std::string& input, const std::string& output,
                            const std::vector<std::string>& arguments = {}) const;
  /// The values in what it has printed, one to a line.
  [[nodiscard]] std::string values(const std::string& output) const;
  [[nodiscard]] bool extracts() const { return !options_.extract.empty(); }

private:
  explicit Foreign(ForeignOptions options) : options_(std::move(options)) {}

  ForeignOptions options_;
};

/// For each line that matches, its first group, or the whole match if there is none.
std::string extract_values(const std::string& regex, const std::string& output);

} // namespace pcfc::tools
