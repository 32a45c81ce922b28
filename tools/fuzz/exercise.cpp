#include "fuzz/exercise.h"

#include "generate/generators.h"
#include "harness/files.h"
#include "pcf/engine/evaluate.h"
#include "pcf/read.h"
#include "support/failure.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Regex.h>

#include <chrono>
#include <sstream>
#include <sysexits.h>

namespace pcfc::tools {
namespace {

using dialect::Numbers;

/// So that a simple interpreter is quick, and has stack enough.
constexpr std::uint64_t most_steps = 5'000;
constexpr std::size_t most_bytes = 4'000;
constexpr unsigned most_attempts = 100'000;
/// If a dialect can say none of so many programs, it lacks something that all of them need.
constexpr unsigned most_refusals = 1'000;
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

/// The numerals of a program are among the numbers that it reaches.
std::uint64_t within_numerals(std::uint64_t number, const dialect::Dialect& dialect) {
  constexpr std::size_t widest = 64;
  const std::size_t bits = std::min(dialect.numeral_bits.value_or(widest), widest);
  return std::min(number, UINT64_MAX >> (widest - bits));
}

} // namespace

Course::Course(const dialect::Dialect& dialect, std::uint64_t largest_number)
    : dialect_(dialect), largest_number_(within_numerals(largest_number, dialect)),
      bounds_{.least = dialect.numbers == Numbers::integers ? -support::Integer(largest_number_)
                                                            : support::Integer(0),
              .most = largest_number_,
              .may_divide_by_zero = dialect.may_divide_by_zero} {}

Exercise Course::generate(std::uint64_t seed, std::uint64_t index) const {
  Chooser seeds(seed, index);
  support::Diagnostics refusals;
  for (unsigned attempt = 0; attempt < most_attempts; ++attempt) {
    if (attempt == most_refusals && refusals.error_count() >= attempt)
      throw support::Failure(support::ExitStatus::usage,
                             "no program can be written: " + refusals.all().back().message);
    Chooser chooser(seeds.below(UINT32_MAX), index);
    std::optional<Exercise> exercise =
        set(generate_for_dialect(dialect_, largest_number_, chooser), &refusals);
    if (exercise && exercise->pcf.size() <= most_bytes) {
      exercise->constructs = chooser.constructs();
      return *exercise;
    }
  }
  throw support::Failure(support::ExitStatus::usage,
                         "no program stays below so small a --max-number");
}

std::optional<Exercise> Course::set(const std::string& pcf, support::Diagnostics* refusals) const {
  // Only on integers can the reference see that a number would go below 0.
  const bool has_integers =
      dialect_.numbers == Numbers::integers || dialect_.numbers == Numbers::never_negative;
  try {
    const support::SourceFile source("exercise", pcf);
    support::Diagnostics diagnostics;
    const pcf::TypedProgram program =
        pcf::read(source, diagnostics, {.integers = has_integers, .strategy = dialect_.strategy});
    const std::string text =
        write(program, dialect_, refusals != nullptr ? *refusals : diagnostics);
    support::Stepper stepper({.fuel = most_steps, .bounds = &bounds_});
    std::ostringstream output;
    pcf::evaluate(program, dialect_.strategy, {}, stepper, output);
    const std::string expected = output.str();
    const bool has_small_numerals = llvm::all_of(
        program.syntax.numerals, [&](const support::Natural& it) { return it <= bounds_.most; });
    if (has_small_numerals && !expected.empty() && !llvm::StringRef(expected).contains("<fun>"))
      return Exercise{pcf, text, expected};
    return std::nullopt;
  } catch (const support::Rejected&) {
    return std::nullopt;
  } catch (const support::Failure&) {
    return std::nullopt;
  }
}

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
