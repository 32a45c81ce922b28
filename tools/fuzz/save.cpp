#include "fuzz/save.h"

#include "harness/directives.h"
#include "lrec/builtin.h"
#include "pcf/syntax.h"
#include "reduce/reducer.h"
#include "reduce/tokens.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace pcfc::tools {

Symptom symptom_of(const Evidence& evidence, const std::string& way) {
  const auto is_predefined = [](std::string_view word) {
    return is_keyword(word) || llvm::is_contained(pcf::primitive_names, word) ||
           llvm::any_of(lrec::builtins, [&](const auto& builtin) { return builtin.name == word; });
  };
  return {way + evidence.finding.kind, evidence.finding.message, evidence.sample.text,
          is_predefined};
}

Evidence shrink(const Evidence& original, Examination examination, double seconds) {
  Sample sample = original.sample;
  const Symptom symptom = symptom_of(original);
  const frontend::Options options = sample.options();
  const auto same_finding = [&](const Sample& candidate) -> std::optional<Finding> {
    Report report = examine(candidate, examination);
    if (report.finding && symptom.fails_like(symptom_of({candidate, *report.finding})) &&
        report.way.has_value() == !examination.ways.empty())
      return report.finding;
    return std::nullopt;
  };
  // No program that is rejected can be told from a mere mistake of the reducer's.
  if (examination.ways.empty() && original.finding.kind == "rejected")
    return original;

  examination.has_short_timeouts = true;
  for (std::size_t index = 0; index < sample.runs.front().size(); ++index) {
    for (const char* simple : {"0", "1", "2"}) {
      Sample candidate = sample;
      candidate.runs.front()[index] = simple;
      if (same_finding(candidate)) {
        sample = candidate;
        break;
      }
    }
  }
  const auto interesting = [&](const std::string& text) {
    Sample candidate = sample;
    candidate.text = text;
    // If the front end may be what crashes, it must not run in this process.
    return (examination.ways.empty() || is_well_typed(text, options)) && same_finding(candidate);
  };
  sample.text = reduce(sample.text, options.language.value(), interesting, seconds);

  examination.has_short_timeouts = false;
  if (const std::optional<Finding> confirmed = same_finding(sample))
    return {sample, *confirmed};
  return {original.sample, original.finding, same_finding(original.sample).has_value()};
}

std::string as_test(const Evidence& evidence, const std::string& title) {
  // A comparison has no run whose output could be expected.
  if (evidence.finding.is_of_comparison)
    return "-- " + title + "\n" + evidence.sample.text;
  Run run{.arguments = evidence.sample.runs.front(), .diverges = evidence.finding.should_diverge};
  for (const llvm::StringRef line : llvm::split(evidence.finding.expected_output, '\n'))
    if (!line.empty())
      run.expected.push_back(line.str());
  return with_directives("-- " + title + "\n" + evidence.sample.text,
                         {.flags = evidence.sample.flags(), .runs = {run}});
}

} // namespace pcfc::tools
