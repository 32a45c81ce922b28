#include "fuzz/exercise.h"

#include "harness/files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

#include <chrono>
#include <sysexits.h>

namespace pcfc::tools {
namespace {

/// The shell reports a signal so.
constexpr int lowest_status_of_signal = 128;

/// Blanks at the end of a line or of the output do not count.
bool have_same_lines(llvm::StringRef first, llvm::StringRef second) {
  const auto lines = [](llvm::StringRef text) {
    return llvm::map_range(llvm::split(text.rtrim(), '\n'),
                           [](llvm::StringRef line) { return line.rtrim(); });
  };
  return llvm::equal(lines(first), lines(second));
}

/// For a command that failed. An exit status alone does not tell a refusal from an uncaught
/// exception, so its message is read too.
Verdict verdict_on_failure(const Outcome& outcome, bool has_accepted) {
  if (outcome.ending != Ending::exited)
    return outcome.ending == Ending::signalled ? Verdict::crash : Verdict::hang;
  const llvm::Regex uncaught(
      "exception|traceback|panic|assert|internal error|callstack|stack overflow",
      llvm::Regex::IgnoreCase);
  return has_accepted || outcome.code > lowest_status_of_signal || outcome.code == EX_SOFTWARE ||
                 uncaught.match(outcome.errors)
             ? Verdict::crash
             : Verdict::refusal;
}

/// What a command said as it failed. Some compilers say it last on their standard output.
llvm::StringRef complaint_in(const Answer& answer, const Exercise& exercise) {
  const Outcome& outcome = answer.outcome;
  if (answer.verdict != Verdict::crash && answer.verdict != Verdict::refusal)
    return "";
  if (!outcome.errors.empty() || outcome.ending != Ending::exited)
    return outcome.errors;
  const llvm::StringRef output = llvm::StringRef(outcome.output).rtrim();
  const llvm::StringRef last_line = output.substr(output.rfind('\n') + 1);
  return llvm::StringRef(exercise.expected).contains(last_line) ? "" : last_line;
}

} // namespace

std::string_view name_of(Verdict verdict) {
  return std::array{"right", "refusal", "crash", "hang", "wrong output"}.at(
      static_cast<std::size_t>(verdict));
}

Symptom symptom_of(const Answer& answer, const Exercise& exercise,
                   const dialect::Dialect& dialect) {
  return {std::string(name_of(answer.verdict)) + ", " + answer.outcome.describe(),
          complaint_in(answer, exercise), exercise.text,
          [&](std::string_view word) { return dialect.names.reserved.contains(word); }};
}

Answer ask(const Foreign& foreign, const dialect::Dialect& dialect, const Exercise& exercise,
           double seconds) {
  const ScratchFolder scratch;
  const std::string input = scratch.path("program" + dialect.extension);
  const std::string output = scratch.path("program");
  write_file(input, exercise.text);

  Answer answer;
  const auto succeeds = [&](const Command& command) {
    const auto start = std::chrono::steady_clock::now();
    answer.outcome = run_command(command, {.seconds = seconds, .clock_seconds = 2 * seconds});
    answer.seconds =
        std::max(answer.seconds,
                 std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    return answer.outcome.succeeded();
  };
  const std::optional<Command> compiler = foreign.compile(input, output);
  if (compiler && !succeeds(*compiler)) {
    answer.verdict = verdict_on_failure(answer.outcome, /*has_accepted=*/false);
    return answer;
  }
  const bool has_ended = succeeds(foreign.run(input, output));
  answer.values = foreign.values(answer.outcome.output);
  const llvm::StringRef first_line = llvm::StringRef(answer.values).split('\n').first;
  const bool has_begun =
      !first_line.empty() &&
      have_same_lines(first_line, llvm::StringRef(exercise.expected).split('\n').first);
  if (!has_ended)
    answer.verdict = verdict_on_failure(answer.outcome, compiler || has_begun);
  else if (!have_same_lines(answer.values, exercise.expected))
    answer.verdict = answer.outcome.output.empty() && !answer.outcome.errors.empty() && !compiler
                         ? Verdict::refusal
                         : Verdict::wrong_output;
  return answer;
}

} // namespace pcfc::tools
