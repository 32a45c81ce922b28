// Errors that have no place in a source file, each with its exit status.
#pragma once

#include "support/span.h"

#include <cstdint>
#include <stdexcept>
#include <string>

namespace pcfc::support {

enum class ExitStatus : std::uint8_t {
  done = 0,
  rejected = 1,
  usage = 2,
  exhausted = 3, ///< Out of stack, memory or fuel, or a loop was detected.
  differ = 4,    ///< `pcfc compare` has told two terms apart.
  bug = 70,
};

class Failure : public std::runtime_error {
public:
  Failure(ExitStatus status, const std::string& message)
      : std::runtime_error(message), status_(status) {}

  [[nodiscard]] ExitStatus status() const { return status_; }

private:
  ExitStatus status_;
};

/// A reference engine has needed the `⊥` at `span`.
struct NoValue : Failure {
  explicit NoValue(Span bottom)
      : Failure(ExitStatus::exhausted, "a loop was detected: this result needs `⊥`"), span(bottom) {
  }

  Span span;
};

/// Reports a broken invariant. PassTimer adds the name of the pass that was running.
[[noreturn]] inline void bug(const std::string& message) {
  throw Failure(ExitStatus::bug, message);
}

/// An assertion that every build keeps, since a wrong program is worse than no program.
inline void ensure(bool holds, const char* invariant) {
  if (!holds)
    bug(std::string("this should hold, but does not: ") + invariant);
}

} // namespace pcfc::support
