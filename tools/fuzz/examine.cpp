#include "fuzz/examine.h"

#include "fuzz/runner.h"
#include "harness/files.h"
#include "system/fatal.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Regex.h>

#include <cstdio>

namespace pcfc::tools {
namespace {

using llvm::StringRef;

constexpr Budget ordinary{.fuel = reference_fuel, .seconds = 2, .stack = "64M"};
/// For what is not expected to end, and for the slow engines.
constexpr Budget brief{.fuel = 10'000, .seconds = 0.012, .stack = "16M"};
/// For settling whether a program ends.
constexpr Budget generous{.fuel = 30'000'000, .seconds = 10, .stack = "1G"};
constexpr Budget hurried{.fuel = 1'000'000, .seconds = 0.1, .stack = "64M"};

/// Fuel does not bound the size of numbers and terms, so time does.
constexpr double seconds_for_engine = 0.5;
constexpr double seconds_for_compiler = 30;
constexpr std::size_t most_endless_runs = 2;
constexpr std::uint64_t least_fuel = 1000;

/// What is known of one run.
struct Expectation {
  enum class Fate : std::uint8_t { finishes, diverges, unknown };

  Fate fate = Fate::unknown;
  /// The whole lines that it prints, or the first of them if its fate is unknown.
  std::string output;
  /// It took a generous budget to learn this.
  bool is_slow = false;
};
using Fate = Expectation::Fate;

std::string whole_lines(const std::string& output) {
  return output.substr(0, output.rfind('\n') + 1);
}

bool met_loop(const Outcome& outcome) {
  return StringRef(outcome.errors).contains("a loop was detected");
}

Expectation expectation_from(const Outcome& outcome) {
  if (outcome.succeeded())
    return {Fate::finishes, outcome.output};
  return {met_loop(outcome) ? Fate::diverges : Fate::unknown, whole_lines(outcome.output)};
}

class Examiner {
public:
  Examiner(const Sample& sample, const Examination& examination, const ScratchFolder& scratch)
      : sample_(sample), examination_(examination), scratch_(scratch) {}

  void examine() {
    try {
      if (examination_.ways.empty() || examination_.ways.front().kind != Way::Kind::compared)
        consult_reference();
      for (std::size_t index = 0; index < examination_.ways.size() && !report_.finding; ++index) {
        report_.way = index;
        compare(examination_.ways[index]);
      }
    } catch (const CompilerFault& fault) {
      blame(fault.what(), fault.details, fault.message);
    } catch (const std::exception& error) {
      blame("internal error", "", error.what());
    }
    constexpr std::array fates{"finished", "met a loop", "did not finish"};
    for (const Expectation& expected : expected_)
      ++report_.endings[fates.at(static_cast<std::size_t>(expected.fate))];
    publish();
  }

private:
  /// If this process dies, the last report says where.
  void publish() const {
    std::fputs(encode(report_).c_str(), stdout);
    std::fflush(stdout);
  }

  void consult_reference() {
    limit_own_time(seconds_for_engine);
    reference_ = prepare(sample_, reference_way(sample_.kind), scratch_, report_.rules);
    for (run_ = 0; run_ < sample_.runs.size() && !report_.finding; ++run_) {
      const Outcome outcome = reference_->run(sample_.runs[run_], ordinary);
      expected_.push_back(expectation_from(outcome));
      if (!outcome.succeeded() && !outcome.exhausted())
        blame(outcome.describe(), "", outcome.errors);
    }
  }

  void compare(const Way& way) {
    run_ = 0;
    publish();
    limit_own_time(way.kind == Way::Kind::engine ? seconds_for_engine : seconds_for_compiler);
    if (way.kind == Way::Kind::compared) {
      report_.finding = compare_transformed(sample_, way, scratch_, report_);
      if (report_.finding)
        report_.finding->is_of_comparison = true;
      return;
    }
    const std::shared_ptr<Runner> runner = prepare(sample_, way, scratch_, report_.rules);
    if (way.is_baseline())
      baseline_ = runner;
    if (way.kind == Way::Kind::stack)
      return compare_steps(way, *runner);

    std::size_t endless_runs = 0;
    for (; run_ < expected_.size() && !report_.finding; ++run_) {
      if (expected_[run_].fate != Fate::finishes && endless_runs >= most_endless_runs)
        continue;
      Outcome outcome = runner->run(sample_.runs[run_], budget_for(way));
      // A brief run may have been stopped before it could print.
      for (const Budget& longer : {hurried, ordinary})
        if (lacks_lines(way, outcome) && !met_loop(outcome) && !examination_.has_short_timeouts)
          outcome = runner->run(sample_.runs[run_], longer);
      judge(way, outcome);
      if (outcome.ending == Ending::out_of_time)
        ++endless_runs;
      else if (outcome.exhausted() && way.kind == Way::Kind::engine)
        break;
    }
    if (sample_.has_size() && way.is_default() && !report_.finding)
      compare_cost(*runner);
  }

  /// The stack back end and the engine take just as many transitions. The engine is far slower, so
  /// it follows only a short run to its end.
  void compare_steps(const Way& way, Runner& native) {
    const Way literal{
        .kind = Way::Kind::engine, .engine = frontend::Engine::machine, .strategy = way.strategy};
    const std::unique_ptr<Runner> engine = prepare(sample_, literal, scratch_, report_.rules);
    for (std::size_t long_runs = 0;
         run_ < expected_.size() && !report_.finding && long_runs < most_endless_runs; ++run_) {
      const Arguments& arguments = sample_.runs[run_];
      Outcome outcome = native.run(arguments, brief);
      std::uint64_t steps = UINT64_MAX;
      if (StringRef figures = outcome.errors; figures.consume_front("steps: "))
        figures.consumeInteger(10, steps);
      const bool is_short = steps <= ordinary.fuel;
      long_runs += is_short ? 0 : 1;
      limit_own_time(seconds_for_engine);
      const Outcome counted = engine->run(arguments, {.fuel = is_short ? steps + 1 : least_fuel});
      limit_own_time(seconds_for_compiler);
      if (counted.succeeded() && outcome.exhausted())
        outcome = native.run(arguments, ordinary);
      judge(way, outcome);
      if (report_.finding || !(is_short || counted.succeeded()))
        continue;
      ++report_.endings["were compared in steps"];
      if (outcome.output != counted.output || !outcome.errors.starts_with(counted.errors))
        blame("other steps than the engine's",
              fmt::format("expected:\n{}{}\ngot:\n{}{}", counted.output, counted.errors,
                          outcome.output, outcome.errors));
    }
  }

  void compare_cost(Runner& optimised) {
    run_ = 0;
    if (const auto finding = compare_growth(baseline(), optimised, report_.endings))
      blame(finding->kind, finding->details);
  }

  Runner& baseline() {
    if (!baseline_)
      baseline_ = prepare(sample_, {.level = 0}, scratch_, report_.rules);
    return *baseline_;
  }

  [[nodiscard]] Budget budget_for(const Way& way) const {
    const Expectation& expected = expected_[run_];
    if (way.kind == Way::Kind::engine)
      return way.engine == frontend::Engine::source ? ordinary : brief;
    if (expected.fate != Fate::finishes)
      return way.kind == Way::Kind::foreign ? hurried : brief;
    // Another compiler may take longer than that just to start.
    if (examination_.has_short_timeouts && way.kind != Way::Kind::foreign)
      return hurried;
    Budget budget = expected.is_slow ? generous : ordinary;
    budget.seconds = way.seconds.value_or(budget.seconds);
    return budget;
  }

  /// What a program prints before it diverges is owed too.
  [[nodiscard]] bool lacks_lines(const Way& way, const Outcome& outcome) const {
    const Expectation& expected = expected_[run_];
    return is_native(way) && expected.fate != Fate::finishes && !expected.is_slow &&
           outcome.output.size() < expected.output.size();
  }

  void judge(const Way& way, const Outcome& outcome) {
    if (!outcome.succeeded() && !outcome.exhausted() && !may_crash(way))
      return blame(outcome.describe(), "", outcome.errors);
    if (outcome.succeeded() && expected_[run_].fate == Fate::unknown)
      settle(way, outcome);
    // The engines only run out of fuel, where native code sees that a value needs itself.
    if (way.is_baseline() && expected_[run_].fate == Fate::unknown && met_loop(outcome) &&
        whole_lines(outcome.output) == expected_[run_].output)
      expected_[run_].fate = Fate::diverges;

    const Expectation& expected = expected_[run_];
    const std::string printed = outcome.succeeded() ? outcome.output : whole_lines(outcome.output);
    const std::string details = fmt::format(
        "expected:\n{}{}got:\n{}{}", expected.output,
        expected.fate == Fate::finishes ? "" : "(no end)\n", printed,
        outcome.succeeded() ? "" : fmt::format("({})\n{}", outcome.describe(), outcome.errors));
    if (!outcome.succeeded()) {
      judge_unfinished(way, outcome, details);
    } else if (expected.fate == Fate::diverges) {
      blame("result of a program that diverges", details);
    } else if (expected.fate == Fate::unknown) {
      if (may_just_be_slow(way, printed))
        ++report_.endings["gave a result that nothing could check"];
      else
        blame("result of a program that seems to diverge", details);
    } else if (printed != expected.output && !normalises_functions(way)) {
      blame("wrong result", details);
    } else if ((is_native(way) || way.kind == Way::Kind::stack) &&
               !StringRef(outcome.errors).ends_with("live: 0\n")) {
      blame("leak", outcome.errors);
    }
  }

  void judge_unfinished(const Way& way, const Outcome& outcome, const std::string& details) {
    const Expectation& expected = expected_[run_];
    const std::string printed = whole_lines(outcome.output);
    const bool is_ahead = expected.fate == Fate::unknown && printed.starts_with(expected.output);
    if (!expected.output.starts_with(printed) && !is_ahead)
      blame("wrong result", details);
    else if (expected.fate == Fate::finishes && must_finish(way))
      blame("no result", details);
    else if (lacks_lines(way, outcome))
      blame("lost lines", details);
  }

  /// Something finished where the reference did not, so a literal implementation gets more time.
  /// Native code at -O0 is the quickest, and the reference checks that one where it can keep up.
  void settle(const Way& way, const Outcome& outcome) {
    const Budget budget = examination_.has_short_timeouts || may_just_be_slow(way, outcome.output)
                              ? hurried
                              : generous;
    const Arguments& arguments = sample_.runs[run_];
    const bool reference_is_slow =
        sample_.kind == SampleKind::lrec || sample_.kind == SampleKind::rec_by_name;
    limit_own_time(seconds_for_compiler);
    if (way.is_baseline() && reference_is_slow) {
      expected_[run_] = expectation_from(outcome);
    } else if (way.is_baseline() || way.kind == Way::Kind::foreign) {
      expected_[run_] = expectation_from(reference_->run(arguments, budget));
    } else {
      expected_[run_] = expectation_from(baseline().run(arguments, budget));
    }
    expected_[run_].is_slow = true;
  }

  /// Generated L_rec starts from small numbers, so a huge one takes literal code long to count up.
  [[nodiscard]] bool may_just_be_slow(const Way& way, const std::string& printed) const {
    return way.kind == Way::Kind::foreign || must_terminate(sample_) ||
           (sample_.kind == SampleKind::lrec && llvm::Regex("[0-9]{8}").match(printed));
  }

  /// Another compiler may evaluate by name, so it need only finish where that is quick.
  bool must_finish(const Way& way) {
    if (way.kind != Way::Kind::foreign)
      return is_native(way);
    const Way literal{.kind = Way::Kind::engine};
    return prepare(sample_, literal, scratch_, report_.rules)
        ->run(sample_.runs[run_], ordinary)
        .succeeded();
  }

  /// Another compiler's programs may end a runaway recursion in any way.
  [[nodiscard]] bool may_crash(const Way& way) const {
    return way.kind == Way::Kind::foreign && expected_[run_].fate != Fate::finishes;
  }

  [[nodiscard]] bool normalises_functions(const Way& way) const {
    return way.engine == frontend::Engine::reduce &&
           StringRef(expected_[run_].output).contains("<fun>");
  }

  static bool is_native(const Way& way) {
    return way.kind == Way::Kind::in_memory || way.kind == Way::Kind::linked;
  }

  void blame(const std::string& kind, const std::string& details, const std::string& message = "") {
    report_.finding = {.kind = kind, .details = details, .message = message, .run = run_};
    if (run_ < expected_.size()) {
      report_.finding->expected_output = expected_[run_].output;
      report_.finding->should_diverge = expected_[run_].fate != Fate::finishes;
    }
  }

  const Sample& sample_;
  const Examination& examination_;
  const ScratchFolder& scratch_;
  Report report_;
  std::vector<Expectation> expected_;
  std::size_t run_ = 0;
  std::unique_ptr<Runner> reference_;
  std::shared_ptr<Runner> baseline_;
};

} // namespace

Report examine(const Sample& sample, const Examination& examination) {
  const ScratchFolder scratch;
  const Outcome child = run_forked(
      [&] {
        system::die_when_out_of_memory();
        Examiner(sample, examination, scratch).examine();
        return 0;
      },
      {.seconds = seconds_for_compiler, .clock_seconds = 600, .mebibytes = 4096});

  Report report = decode_last(child.output);
  const bool in_engine = !report.way || llvm::is_contained({Way::Kind::engine, Way::Kind::stack},
                                                           examination.ways[*report.way].kind);
  if (child.exhausted() && !report.way)
    report.endings["were too costly"] = sample.runs.size();
  else if (!child.succeeded() && !(child.exhausted() && in_engine))
    report.finding = {.kind = "the compiler " + child.describe(), .message = child.errors};
  return report;
}

} // namespace pcfc::tools
