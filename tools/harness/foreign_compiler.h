// Someone else's PCF compiler, given as `--compiler 'COMMAND {input} {output}'`.
#pragma once

#include "harness/process.h"

#include <string>

namespace pcfc::tools {

class ForeignCompiler {
public:
  /// `pattern` is a line for the shell. Throws a usage Failure if a placeholder is missing.
  explicit ForeignCompiler(std::string pattern);

  /// Compiles `input` to the executable `output`.
  [[nodiscard]] Command command(const std::string& input, const std::string& output) const;

private:
  std::string pattern_;
};

} // namespace pcfc::tools
