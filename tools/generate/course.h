// Programs in a dialect, each with the output that it must give.
#pragma once

#include "dialect/dialect.h"
#include "generate/sample.h"

#include <optional>

namespace pcfc::tools {

struct Exercise {
  /// What it was written from. Reduction edits this, and writes it again.
  std::string pcf;
  std::string text;
  std::string expected;
  Tally constructs = {};
};

/// Sets the exercises of one dialect.
class Course {
public:
  /// The reference must finish each exercise within `fuel` steps.
  Course(const dialect::Dialect& dialect, std::uint64_t largest_number, std::uint64_t fuel);

  /// The kind of PCF that the exercises are written from.
  [[nodiscard]] SampleKind kind() const;

  /// The same seed and index give the same exercise.
  [[nodiscard]] Exercise generate(std::uint64_t seed, std::uint64_t index) const;
  /// Nothing unless the dialect can say it, and it prints something and ends within the bounds.
  /// What the dialect lacks is reported to `refusals`.
  [[nodiscard]] std::optional<Exercise> set(const std::string& pcf,
                                            support::Diagnostics* refusals = nullptr) const;

private:
  const dialect::Dialect& dialect_;
  std::uint64_t largest_number_;
  std::uint64_t fuel_;
  support::Stepper::Bounds bounds_;
};

} // namespace pcfc::tools
