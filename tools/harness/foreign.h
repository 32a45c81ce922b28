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
  /// `usual_extract` is a dialect's, which stands in for `--extract` in any output that it matches.
  static std::optional<Foreign> from(const ForeignOptions& options, std::string usual_extract = "");

  /// Compiles `input` to the executable `output`. An interpreter has no such step.
  [[nodiscard]] std::optional<Command> compile(const std::string& input,
                                               const std::string& output) const;
  /// Runs the program, once that is done.
  [[nodiscard]] Command run(const std::string& input, const std::string& output,
                            const std::vector<std::string>& arguments = {}) const;
  /// The values in what it has printed, one to a line.
  [[nodiscard]] std::string values(const std::string& output) const;
  /// The option that names the compiler, for reports.
  [[nodiscard]] const char* option() const {
    return options_.compiler.empty() ? "--run" : "--compiler";
  }

private:
  Foreign(ForeignOptions options, std::string usual_extract)
      : options_(std::move(options)), usual_extract_(std::move(usual_extract)) {}

  ForeignOptions options_;
  std::string usual_extract_;
};

} // namespace pcfc::tools
