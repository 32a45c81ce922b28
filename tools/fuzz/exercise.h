// What another compiler makes of a program in its dialect.
#pragma once

#include "generate/course.h"
#include "harness/foreign.h"
#include "reduce/symptom.h"

namespace pcfc::tools {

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
