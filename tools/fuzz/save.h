// Turning a finding into a short test.
#pragma once

#include "fuzz/examine.h"
#include "reduce/symptom.h"

#include <string>

namespace pcfc::tools {

struct Evidence {
  /// It has one run: the one that shows the finding.
  Sample sample;
  Finding finding;
  /// False if it was tried again, and did not show.
  bool repeats = true;
};

/// `way` keeps apart the findings of different ways.
Symptom symptom_of(const Evidence& evidence, const std::string& way = "");

/// The smallest sample, found within the seconds, that has the same symptom in the same way.
/// `examination` has only that way, or none if the reference is at fault.
Evidence shrink(const Evidence& original, Examination examination, double seconds);

/// A file for pcf-test, with `title` as its first comment.
std::string as_test(const Evidence& evidence, const std::string& title);

} // namespace pcfc::tools
