// A program in a dialect, with the output that it must give, and what another compiler makes of it.
#pragma once

#include "dialect/dialect.h"
#include "generate/sample.h"
#include "harness/foreign.h"
#include "reduce/symptom.h"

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
  Course(const dialect::Dialect& dialect, std::uint64_t largest_number);

  /// The same seed and index give the same exercise.
  [[nodiscard]] Exercise generate(std::uint64_t seed, std::uint64_t index) const;
  /// Nothing unless the dialect can say it, and it prints something and ends within the bounds.
  /// What the dialect lacks is reported to `refusals`.
  [[nodiscard]] std::optional<Exercise> set(const std::string& pcf,
                                            support::Diagnostics* refusals = nullptr) const;

private:
  const dialect::Dialect& dialect_;
  std::uint64_t largest_number_;
  support::Stepper::Bounds bounds_;
};

enum class Verdict : std::uint8_t { right, refusal, crash, hang, wrong_output };

std::string_view name_of(Verdict verdict);

struct Answer {
  Verdict verdict = Verdict::right;
  /// Of the last command that was run.
  Outcome outcome = {};
  std::string values = {};
  /// On the clock, for the slower of its commands.
  double seconds = 0;
};

Symptom symptom_of(const Answer& answer, const Exercise& exercise, const dialect::Dialect& dialect);

/// Each command gets so many seconds of processor time.
Answer ask(const Foreign& foreign, const dialect::Dialect& dialect, const Exercise& exercise,
           double seconds);

} // namespace pcfc::tools
