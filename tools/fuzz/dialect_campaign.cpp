// pcf-fuzz --dialect: tests another compiler on programs in its own language, or writes a suite.
#include "frontend/load_dialect.h"
#include "fuzz/campaign.h"
#include "fuzz/examine.h"
#include "fuzz/exercise.h"
#include "fuzz/originals.h"
#include "harness/files.h"
#include "reduce/reducer.h"
#include "support/failure.h"
#include "support/spelling.h"
#include "system/system.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSet.h>

#include <iostream>

namespace pcfc::tools {
namespace {

/// So many refusals in a row, from the start, are unlikely to be the compiler's fault.
constexpr std::uint64_t first_programs = 8;
/// Generated programs are short, so that a simple interpreter is quick and has stack enough.
constexpr std::uint64_t fuel_for_generated = 5'000;

std::string section(std::string_view heading, llvm::StringRef text) {
  constexpr std::size_t most_bytes = 4000;
  std::string block = fmt::format("{}:{}\n", heading, text.trim().empty() ? " nothing" : "");
  if (!text.trim().empty())
    for (const llvm::StringRef line : llvm::split(text.take_front(most_bytes).rtrim(), '\n'))
      block += "    " + line.str() + "\n";
  return block;
}

class DialectCampaign {
public:
  DialectCampaign(const Request& request, const dialect::Dialect& dialect)
      : request_(request), dialect_(dialect),
        course_(dialect, request.largest_number,
                request.from.empty() ? fuel_for_generated : reference_fuel),
        foreign_(Foreign::from(request.foreign, dialect.extract)), campaign_(request) {}

  int run() {
    if (request_.languages != Request().languages || request_.explain ||
        !request_.transform.empty())
      throw support::Failure(support::ExitStatus::usage,
                             request_.transform.empty()
                                 ? "--languages and --explain do not apply with --dialect"
                                 : "--transform does not apply with --dialect");
    if (!request_.from.empty())
      campaign_.raise_usual_count(
          originals_.emplace(request_, course_.kind(), dialect_.extension, can_say_).size());
    if (request_.print_only) {
      campaign_.for_each_program(1, [&](std::uint64_t index) {
        print(exercise_at(index).text + "\n");
        return true;
      });
      return 0;
    }
    if (!foreign_ && request_.suite.empty())
      throw support::Failure(support::ExitStatus::usage,
                             "--dialect needs --run, --compiler, --save-suite or --print");
    if (foreign_ && refuses_all())
      return 1;
    const int status = campaign_.test_each_program([&](std::uint64_t index) { test(index); });
    if (!request_.suite.empty())
      print(fmt::format("Saved {} in {}\n", support::counted(saved_.size(), "different program"),
                        request_.suite));
    return status;
  }

private:
  [[nodiscard]] Exercise exercise_at(std::uint64_t index) const {
    return originals_ ? course_.set(originals_->variant(index).text).value()
                      : course_.generate(request_.seed, index);
  }

  [[nodiscard]] Answer ask(const Exercise& exercise, double seconds) const {
    return tools::ask(*foreign_, dialect_, exercise, seconds);
  }

  bool refuses_all() {
    Answer answer;
    Exercise exercise;
    for (std::uint64_t index = first_programs; index-- > 0;) {
      exercise = exercise_at(request_.first + index);
      answer = ask(exercise, timeout_);
      if (answer.verdict != Verdict::refusal) {
        usual_seconds_ = answer.verdict == Verdict::hang ? 0 : answer.seconds;
        return false;
      }
    }
    print(fmt::format(
        "The first {} programs were all refused, so the dialect or the command may be wrong.\n{}{}",
        first_programs, section("The first program", exercise.text), what_it_said(answer)));
    return true;
  }

  /// A generated program that the command gets right is followed by a variant of it.
  void test(std::uint64_t index) {
    const Exercise exercise = exercise_at(index);
    if (!request_.suite.empty()) {
      save(request_.suite, index, exercise);
      campaign_.record([&](Summary&) { saved_.insert(exercise.text); });
    }
    const Answer answer = foreign_ ? ask(exercise, timeout_) : Answer();
    campaign_.record([&](Summary& summary) {
      summary.add(exercise.constructs, answer.verdict != Verdict::right);
    });
    if (answer.verdict != Verdict::right)
      return follow_up(index, exercise, answer);
    usual_seconds_ = answer.seconds;
    if (originals_ || !foreign_)
      return;

    const Variant variant = vary({.kind = course_.kind(), .text = exercise.pcf, .runs = {{}}},
                                 {request_.seed, index}, can_say_);
    if (const Sample* const sample = std::get_if<Sample>(&variant)) {
      const Exercise varied = course_.set(sample->text).value();
      const Answer second = ask(varied, timeout_);
      const bool disagrees = second.verdict != Verdict::right;
      campaign_.record([&](Summary& summary) { summary.add_variant(disagrees); });
      if (disagrees)
        follow_up(index, varied, second);
    }
  }

  void follow_up(std::uint64_t index, Exercise exercise, Answer answer) {
    save(request_.unreduced_folder(), index, exercise);
    bool repeats = true;
    const auto shrink = [&] {
      repeats = reduce_in_place(exercise, answer);
      return symptom_of(answer, exercise, dialect_);
    };
    campaign_.follow_up(index, std::string(name_of(answer.verdict)),
                        symptom_of(answer, exercise, dialect_), shrink, [&] {
                          report(index, exercise, answer);
                          if (!repeats)
                            print(std::string(does_not_repeat));
                        });
  }

  /// Returns whether the finding repeats.
  bool reduce_in_place(Exercise& exercise, Answer& answer) const {
    const Symptom original = symptom_of(answer, exercise, dialect_);
    // A hang is not waited for in full, until the end.
    const double seconds =
        answer.verdict != Verdict::hang ? timeout_ : std::min(timeout_, 0.1 + (2 * usual_seconds_));
    const auto keeps_symptom = [&](const std::string& pcf) {
      const std::optional<Exercise> smaller = course_.set(pcf);
      return smaller && original.fails_like(symptom_of(ask(*smaller, seconds), *smaller, dialect_));
    };
    const Exercise reduced = course_
                                 .set(reduce(exercise.pcf, frontend::Language::pcf, keeps_symptom,
                                             request_.reduce_seconds))
                                 .value_or(exercise);
    const Answer again = ask(reduced, timeout_);
    if (!original.fails_like(symptom_of(again, reduced, dialect_)))
      return original.fails_like(symptom_of(ask(exercise, timeout_), exercise, dialect_));
    exercise = reduced;
    answer = again;
    return true;
  }

  void report(std::uint64_t index, const Exercise& exercise, const Answer& answer) const {
    const std::string path = save(request_.folder, index, exercise);
    const std::string program = as_operand("./" + stem(index));
    const std::optional<Command> compiler = foreign_->compile(path, program);
    const Command command = foreign_->run(path, program);
    print(fmt::format(
        "Saved as {}, after {:.0f} s{}\n{}{}{}{}Repeat: {}{}\n\n", path, campaign_.elapsed(),
        originals_ ? ", from " + originals_->path(index) : "", section("Program", exercise.text),
        section("Expected output", exercise.expected), section("Actual output", answer.values),
        what_it_said(answer), compiler ? compiler->spelt_out + " && " : "",
        command.spelt_out.empty() ? program : command.spelt_out));
  }

  static std::string what_it_said(const Answer& answer) {
    const Outcome& outcome = answer.outcome;
    std::string text = outcome.succeeded() ? "" : "It " + outcome.describe() + ".\n";
    if (answer.verdict == Verdict::refusal || answer.values != outcome.output)
      text += outcome.output.empty() ? "" : section("All its standard output", outcome.output);
    return text + (outcome.errors.empty() ? "" : section("Its standard error", outcome.errors));
  }

  /// Some compilers take a file's name for that of a module, so it has no hyphen.
  [[nodiscard]] std::string stem(std::uint64_t index) const {
    return fmt::format("seed_{}_program_{}", request_.seed, index);
  }

  /// Gives the program's path.
  std::string save(const std::string& folder, std::uint64_t index, const Exercise& exercise) const {
    make_folder(folder);
    const std::string path = as_operand(folder + "/" + stem(index));
    write_file(path + ".out", exercise.expected);
    write_file(path + dialect_.extension, exercise.text);
    return path + dialect_.extension;
  }

  const Request& request_;
  const dialect::Dialect& dialect_;
  double timeout_ = request_.timeout > 0 ? request_.timeout : Limits().seconds;
  Course course_;
  std::function<bool(const std::string&)> can_say_ = [this](const std::string& pcf) {
    return course_.set(pcf).has_value();
  };
  std::optional<Originals> originals_;
  std::optional<Foreign> foreign_;
  Campaign campaign_;
  /// The texts in the suite. A small program has few variants, so some may repeat.
  llvm::StringSet<> saved_;
  /// What the command took for the last program that it finished.
  std::atomic<double> usual_seconds_ = 0;
};

} // namespace

int fuzz_dialect(const Request& request) {
  const auto dialect = frontend::load_dialect(request.dialect, system::load_source, std::cerr);
  return DialectCampaign(request, *dialect).run();
}

} // namespace pcfc::tools
