#include "mark/grade.h"

#include "compare/compare.h"
#include "harness/process.h"
#include "mark/answer.h"
#include "pcf/engine/evaluate.h"
#include "support/failure.h"
#include "support/scanner.h"
#include "support/utf8.h"
#include "system/fatal.h"
#include "system/system.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <sstream>

namespace pcfc::tools {
namespace {

using llvm::StringRef;
using support::SourceFile;

constexpr std::uint64_t usual_largest_number = 5;
/// A table of answers seldom reaches these, and a naive recursion still does.
constexpr std::array larger_numbers{8, 13, 21};
/// An answer may take this many times the model's steps.
constexpr std::uint64_t patience = 100;
constexpr std::uint64_t least_fuel_for_model = 5000;

/// Throws Mistake.
void run_test(const Sheet& sheet, const Test& test, const pcf::TypedProgram& program) {
  support::Stepper stepper({.fuel = sheet.fuel, .most_bits = sheet.most_bits});
  std::ostringstream out;
  std::string stop;
  try {
    const bool is_lazy = sheet.strategy == support::Strategy::name;
    evaluate(program, is_lazy ? support::Strategy::need : sheet.strategy, {}, stepper, out);
  } catch (const support::Failure& failure) {
    if (failure.status() != support::ExitStatus::exhausted)
      throw;
    stop = failure.what();
    out << "⊥";
  }
  const std::string printed = StringRef(out.view()).trim().str();
  if (printed == test.expected || (test.expected == "⊥" && !stop.empty()))
    return;
  const auto shown = [](const std::string& text) {
    return StringRef(text).contains('\n') ? support::string_literal(support::elide(text, 200))
                                          : support::elide(text, 200);
  };
  throw Mistake{fmt::format("it gives {}{}, but should give {}\n", shown(printed),
                            stop.empty() ? "" : " (" + stop + ")", shown(test.expected))};
}

/// Throws Mistake.
void compare_with_model(const Sheet& sheet, const Exercise& exercise, Answer& answer) {
  const bool is_defined = exercise.compared == Exercise::Arguments::defined;
  // Many arguments make a model search for ever, and each would take all the fuel.
  const std::uint64_t model_fuel =
      std::min(sheet.fuel, std::max(sheet.fuel / patience, least_fuel_for_model));
  compare::Options options{.defined = is_defined,
                           .below = is_defined,
                           .largest_number = exercise.largest_number.value_or(usual_largest_number),
                           .fuel = {model_fuel, sheet.fuel},
                           .most_bits = sheet.most_bits,
                           .model_steps = (sheet.fuel + patience - 1) / patience};
  if (!exercise.largest_number)
    options.further_numbers.assign(larger_numbers.begin(), larger_numbers.end());
  const compare::Comparison comparison =
      compare::compare(answer.model(), answer.own(), sheet.strategy, exercise.name.text, options);
  if (const std::optional<compare::Witness>& witness = comparison.witness)
    throw Mistake{fmt::format("`{}` {}, but with the model answer it {}\n", witness->terms[1],
                              describe(witness->outcomes[1]), describe(witness->outcomes[0]))};
}

Grade grade_here(const Sheet& sheet, const Exercise& exercise, std::span<const SourceFile> files) {
  Answer answer(sheet, exercise, files);
  Grade grade{.checks = 0};
  const auto attempt = [&](const std::string& heading, llvm::function_ref<void()> check) {
    ++grade.checks;
    try {
      check();
      ++grade.passed;
    } catch (const Mistake& mistake) {
      grade.feedback += heading + mistake.text;
    }
  };
  attempt("", [&] { answer.check(); });
  const bool is_compared = exercise.compared != Exercise::Arguments::none;
  if (grade.passed == 0 || (exercise.tests.empty() && !is_compared))
    return grade;

  grade = {.checks = 0};
  for (std::size_t index = 0; index < exercise.tests.size(); ++index)
    attempt(fmt::format("The test `{}` fails: ", exercise.tests[index].term.text),
            [&] { run_test(sheet, exercise.tests[index], answer.test(index)); });
  if (is_compared)
    attempt("", [&] { compare_with_model(sheet, exercise, answer); });
  if (grade.passed < grade.checks)
    grade.feedback += answer.remark();
  return grade;
}

/// With an answer of every type for each exercise, what is left to fail is the sheet's own.
void check_terms(const Sheet& sheet, const Exercise& exercise, support::Diagnostics& diagnostics) {
  std::string stand_ins;
  for (const Exercise& other : sheet.exercises)
    stand_ins += fmt::format("let {} = ⊥\n", other.name.text);
  const SourceFile file("", stand_ins);
  Answer answer(sheet, exercise, {&file, 1});
  const auto passes = [&](const Placed& text, llvm::function_ref<void()> check) {
    try {
      check();
      return true;
    } catch (const Mistake& mistake) {
      diagnostics.error(text.place, StringRef(mistake.text).trim().str());
      return false;
    }
  };
  if (!passes(exercise.type.value_or(exercise.name), [&] { answer.check_written_type(); }) ||
      !passes(exercise.name, [&] { answer.own(); }))
    return;
  for (std::size_t index = 0; index < exercise.tests.size(); ++index)
    passes(exercise.tests[index].term, [&] { answer.test(index); });
}

} // namespace

double Grade::points(const Exercise& exercise) const {
  return exercise.is_all_or_nothing && passed < checks
             ? 0
             : exercise.points * static_cast<double>(passed) / static_cast<double>(checks);
}

Grade grade(const Sheet& sheet, const Exercise& exercise, std::span<const SourceFile> files) {
  const auto work = [&] {
    system::die_when_out_of_memory();
    Grade found;
    try {
      system::run_on_deep_stack([&] { found = grade_here(sheet, exercise, files); });
    } catch (const std::exception& error) {
      found.feedback = fmt::format("It could not be marked: {}\n", error.what());
    }
    fmt::print("{} {} {}", found.passed, found.checks, found.feedback);
    return 0;
  };
  // Counts bound the work, and these limits are only a last resort.
  const Outcome child =
      run_forked(work, {.seconds = 120, .clock_seconds = 1200, .mebibytes = 2048});
  if (!child.succeeded())
    return {.feedback = fmt::format("It could not be marked: the marker {}\n", child.describe())};
  Grade found;
  std::istringstream fields(child.output);
  fields >> found.passed >> found.checks;
  std::getline(fields.ignore(), found.feedback, '\0');
  return found;
}

void check_sheet(const Sheet& sheet, support::Diagnostics& diagnostics) {
  for (const Exercise& exercise : sheet.exercises)
    check_terms(sheet, exercise, diagnostics);
  if (diagnostics.has_errors() || !sheet.has_model())
    return;
  for (const Exercise& exercise : sheet.exercises)
    if (const Grade found = grade(sheet, exercise, {&sheet.model, 1}); found.passed < found.checks)
      diagnostics.error(exercise.name.place, "the model does not get full marks for this exercise")
          .note(StringRef(found.feedback).trim().str());
}

} // namespace pcfc::tools
