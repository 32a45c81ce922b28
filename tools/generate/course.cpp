#include "generate/course.h"

#include "generate/generators.h"
#include "pcf/engine/evaluate.h"
#include "pcf/read.h"
#include "support/failure.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <sstream>

namespace pcfc::tools {
namespace {

using dialect::Numbers;

constexpr std::size_t most_bytes = 4'000;
constexpr unsigned most_attempts = 100'000;
/// If a dialect can say none of so many programs, it lacks something that all of them need.
constexpr unsigned most_refusals = 1'000;

/// The numerals of a program are among the numbers that it reaches.
std::uint64_t within_numerals(std::uint64_t number, const dialect::Dialect& dialect) {
  constexpr std::size_t widest = 64;
  const std::size_t bits = std::min(dialect.numeral_bits.value_or(widest), widest);
  return std::min(number, UINT64_MAX >> (widest - bits));
}

} // namespace

Course::Course(const dialect::Dialect& dialect, std::uint64_t largest_number, std::uint64_t fuel)
    : dialect_(dialect), largest_number_(within_numerals(largest_number, dialect)), fuel_(fuel),
      bounds_{.least = dialect.numbers == Numbers::integers ? -support::Integer(largest_number_)
                                                            : support::Integer(0),
              .most = largest_number_,
              .may_divide_by_zero = dialect.may_divide_by_zero} {}

SampleKind Course::kind() const {
  // Only on integers can the reference see that a number would go below 0.
  const bool has_integers =
      dialect_.numbers == Numbers::integers || dialect_.numbers == Numbers::never_negative;
  if (dialect_.strategy == support::Strategy::strict)
    return has_integers ? SampleKind::strict_integers : SampleKind::strict;
  return has_integers ? SampleKind::integers : SampleKind::pcf;
}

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
  try {
    const support::SourceFile source("exercise", pcf);
    support::Diagnostics diagnostics;
    const pcf::TypedProgram program =
        pcf::read(source, diagnostics,
                  {.integers = options_of(kind()).integers, .strategy = dialect_.strategy});
    const std::string text =
        write(program, dialect_, refusals != nullptr ? *refusals : diagnostics);
    support::Stepper stepper({.fuel = fuel_, .bounds = &bounds_});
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

} // namespace pcfc::tools
