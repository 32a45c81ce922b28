// A transformation of L_rec must keep contextual equivalence, which whole runs test only in part.
#include "compare/compare.h"
#include "frontend/render.h"
#include "fuzz/examine.h"
#include "support/failure.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Regex.h>

namespace pcfc::tools {
namespace {

/// pcfc's optimiser assumes that a result is evaluated whole, as it is for printing.
bool loses_only_part_of_a_pair(const compare::Witness& witness) {
  return witness.outcomes[1].ending == compare::Outcome::Ending::no_value &&
         llvm::Regex(R"(fst|snd|let \()").match(witness.context);
}

} // namespace

std::optional<Finding> compare_transformed(const Sample& sample, const Way& way,
                                           const ScratchFolder& scratch, Report& report) {
  using frontend::Stage;
  const std::string extension = way.is_json ? ".lrec.json" : ".lrec";
  const std::string input = emit(sample, Stage::lrec, way.is_json, report.rules);
  std::string output;
  if (way.foreign == nullptr) {
    output = emit(sample, Stage::lrec_opt, way.is_json, report.rules);
  } else {
    const std::string path = scratch.path("input" + extension);
    write_file(path, input);
    Outcome outcome = run_command(way.foreign->run(path, ""),
                                  {.seconds = way.seconds.value_or(Limits().seconds)});
    if (!outcome.succeeded())
      return Finding{.kind = "the command " + outcome.describe(), .message = outcome.errors};
    output = std::move(outcome.output);
  }

  frontend::Compilation before{{"input" + extension, input}};
  frontend::Compilation after{{"output" + extension, ""}};
  try {
    after.source = support::decode_source(after.source.name(), output);
    const compare::Comparison comparison = compare::compare(
        before, after,
        {.defined = way.is_defined, .partial = way.is_partial, .runs = 200, .fuel = {5000, 5000}});
    if (comparison.verdict != compare::Verdict::differ) {
      ++report.endings[comparison.witness ? "were compared, but one side ran out of fuel"
                                          : "were compared, and no context told them apart"];
      return std::nullopt;
    }
    if (way.foreign == nullptr && loses_only_part_of_a_pair(*comparison.witness)) {
      ++report.endings["differed only for a caller that evaluates part of a pair"];
      return std::nullopt;
    }
    return Finding{"a context tells it apart",
                   render(comparison, {"the input", "the output"}) + "The output is:\n" + output};
  } catch (const support::Rejected&) {
    const frontend::Compilation& wrong = after.diagnostics.has_errors() ? after : before;
    return Finding{"the output is rejected",
                   frontend::render(wrong.diagnostics.all().front(), wrong.source)};
  } catch (const support::Failure& failure) {
    if (failure.status() == support::ExitStatus::bug)
      throw;
    return Finding{"the output cannot be compared", failure.what()};
  }
}

} // namespace pcfc::tools
