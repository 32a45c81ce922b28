#include "fuzz/save.h"

#include "harness/directives.h"
#include "reduce/reducer.h"

#include <llvm/ADT/StringExtras.h>

namespace pcfc::tools {

Evidence shrink(const Evidence& original, Examination examination, double seconds) {
  Sample sample = original.sample;
  const Finding& finding = original.finding;
  const frontend::Options options = sample.options();
  const auto same_finding = [&](const Sample& candidate) -> std::optional<Finding> {
    Report report = examine(candidate, examination);
    if (report.finding && report.finding->symptom == finding.symptom &&
        report.way.has_value() == !examination.ways.empty())
      return report.finding;
    return std::nullopt;
  };
  // No program that is rejected can be told from a mere mistake of the reducer's.
  if (examination.ways.empty() && finding.symptom == "rejected")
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
  const std::optional<Finding> confirmed = same_finding(sample);
  return confirmed ? Evidence{sample, *confirmed} : original;
}

std::string as_test(const Evidence& evidence, const std::string& title) {
  Run run{.arguments = evidence.sample.runs.front(), .diverges = evidence.finding.should_diverge};
  for (const llvm::StringRef line : llvm::split(evidence.finding.expected_output, '\n'))
    if (!line.empty())
      run.expected.push_back(line.str());
  return with_directives("-- " + title + "\n" + evidence.sample.text,
                         {.flags = evidence.sample.flags(), .runs = {run}});
}

} // namespace pcfc::tools
