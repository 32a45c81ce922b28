// What pcfc writes on standard error.
#pragma once

#include "frontend/compilation.h"
#include "frontend/render.h"
#include "support/failure.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <string_view>
#include <vector>

namespace pcfc::driver {

class Console {
public:
  explicit Console(frontend::Style style) : style_(style) {}

  [[nodiscard]] frontend::Style style() const { return style_; }

  /// Prints the messages in the order of the text. After a screenful it only counts the rest.
  void report(std::vector<support::Diagnostic> messages, const support::SourceFile& source) const;
  /// Prints the messages that the compilation has collected, and forgets them.
  void flush(frontend::Compilation& compilation) const;
  void report_error(std::string_view message) const;

  /// Runs `work`, reports what it throws, and returns the exit status.
  int attempt(llvm::function_ref<int()> work) const;

private:
  frontend::Style style_;
};

/// The table for --time-passes.
void print_times(const support::PassTimer& timer);

/// $COLUMNS, or else the columns of the terminal on a standard stream, or else 100.
unsigned terminal_width(int stream);

} // namespace pcfc::driver
