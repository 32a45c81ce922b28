#include "test/check.h"

#include "harness/files.h"
#include "test/trial.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace pcfc::tools {
namespace {

/// What a failure's recipe calls the L_rec that was in the scratch folder.
constexpr const char* emitted_name = "pcf-test.lrec";

std::string titled(const std::string& way, const Run& run) {
  return run.arguments.empty() ? way : way + " on " + llvm::join(run.arguments, " ");
}

class Checker {
public:
  Checker(const TestCase& test, const Settings& settings)
      : test_(test), settings_(settings), runs_(test.directives().runs) {}

  Evidence check() {
    try {
      if (settings_.foreign)
        check_foreign(*settings_.foreign);
      else
        check_pcfc();
      return evidence_;
    } catch (const TestFailure& failure) {
      throw TestFailure(llvm::join(llvm::split(failure.what(), scratch_.path("")), "./"));
    }
  }

private:
  void check_pcfc() {
    if (const auto& error = test_.directives().error) {
      Trial("pcfc", test_.diagnose(program_), settings_.limits).demand_error(*error);
      return;
    }
    if (test_.emits()) {
      for (const Run& run : runs_)
        Trial("pcfc", test_.compile({}), settings_.limits).demand(run);
      return;
    }
    if (test_.compiles())
      check_native();
    else
      check_chosen_engine();
    if (settings_.wants("engines")) {
      check_steps();
      for (const Run& run : runs_)
        check_second_opinions(run);
    }
  }

  void check_native() {
    evidence_.has_checked = llvm::any_of(
        settings_.checks, [](auto& name) { return name != "engines" && name != "stack"; });
    for (const std::string level : {"O0", "O1", "O2", "O3"})
      if (settings_.wants(level))
        check_build("-" + level, test_.compile({"-" + level, "--verify-each", "-o", program_}), "",
                    /*weigh=*/level == "O2");
    if (settings_.wants("jit"))
      check_jit();
    if (settings_.wants("round-trip"))
      for (const char* stage : {"lrec", "lrec-opt"})
        check_round_trip(stage);
    if (settings_.wants("stack"))
      for (const auto [index, options] : llvm::enumerate(test_.stack_builds()))
        check_stack_machine(options, /*counts_steps=*/index == 0 && test_.counts_transitions());
  }

  /// Its numbers are unary, so like an engine it need not finish, unless its steps are given.
  void check_stack_machine(std::vector<std::string> options, bool counts_steps) {
    const std::string way = llvm::join(options, " ");
    options.insert(options.end(), {"--verify-each", "-o", program_});
    const Trial compiler("compiling " + way, test_.compile(options), settings_.limits);
    // `--pcfc` may name a release that has only one back end.
    if (is_beyond_engine(compiler) ||
        (compiler.outcome().exited_with(2) && compiler.mentions("--backend")))
      return;
    compiler.demand_success();
    for (const Run& run : runs_) {
      const bool must_finish = counts_steps && run.steps;
      Limits limits = settings_.limits;
      limits.seconds = must_finish ? limits.seconds : std::min(limits.seconds, settings_.patience);
      const Trial program(titled(way, run), execute({{program_}}, run), limits, compiler.recipe());
      if (program.outcome().exhausted() && !must_finish) {
        program.demand_start_of(run);
        continue;
      }
      program.demand(run);
      program.demand_figure("live", 0);
      if (must_finish)
        program.demand_figure("steps", *run.steps);
      evidence_.has_checked = true;
      evidence_.engine_runs += settings_.wants("engines") ? 0 : 1;
    }
  }

  void check_build(const std::string& way, const Command& build, const std::string& setup,
                   bool weigh) const {
    const Trial compiler("compiling " + way, build, settings_.limits, setup);
    compiler.demand_success();
    for (const Run& run : runs_) {
      const Trial program(titled(way, run), execute({{program_}}, run), limits_for(run),
                          compiler.recipe());
      program.demand(run);
      if (!run.diverges)
        program.demand_figure("live", 0);
      if (weigh)
        check_memory(program);
    }
  }

  void check_memory(const Trial& program) const {
    const auto& allowed = test_.directives().mebibytes;
    const double peak = static_cast<double>(program.outcome().peak_kibibytes) / 1024;
    if (allowed && !settings_.ignore_memory && peak > static_cast<double>(*allowed))
      program.fail(fmt::format("took {:.1f} MiB of memory, more than {}", peak, *allowed));
  }

  /// A diverging run is left out, since compiling would use up an unknown part of the patience.
  void check_jit() const {
    for (const Run& run : runs_) {
      if (run.diverges)
        continue;
      const Trial program(titled("pcfc run", run), execute(test_.run_in_memory(), run),
                          settings_.limits);
      program.demand(run);
      program.demand_figure("live", 0);
    }
  }

  void check_round_trip(const std::string& stage) const {
    const std::string option = "--emit=" + stage;
    const std::string emitted = scratch_.path(emitted_name);
    const Trial emitter(option, test_.compile({option, "-o", emitted}), settings_.limits);
    emitter.demand_success();
    check_build("from " + option, {{settings_.pcfc, "--verify-each", emitted, "-o", program_}},
                emitter.recipe(), /*weigh=*/true);
  }

  void check_chosen_engine() const {
    for (const Run& run : runs_)
      Trial(titled("eval", run),
            test_.evaluate(run.diverges ? fuel() : EngineFlags{}).add(run.arguments),
            settings_.limits)
          .demand(run);
  }

  void check_steps() {
    for (const Run& run : runs_) {
      if (!run.steps)
        continue;
      EngineFlags options = test_.step_counter();
      options.emplace_back("--steps");
      const Trial engine(titled("counting steps", run), test_.evaluate(options).add(run.arguments),
                         settings_.limits);
      engine.demand(run);
      engine.demand_figure("steps", *run.steps);
      evidence_.has_checked = true;
    }
  }

  void check_second_opinions(const Run& run) {
    const std::vector<EngineFlags> engines = test_.second_opinions();
    const auto finished = llvm::count_if(
        engines, [&](const EngineFlags& engine) { return check_second_opinion(engine, run); });
    evidence_.engine_runs += finished;
    // Where a run diverges, running out of fuel is what is asked.
    if (finished > 0 || run.diverges)
      evidence_.has_checked = true;
    else if (!engines.empty())
      evidence_.skipped.push_back(titled("engines", run) + ": no engine finished");
  }

  /// Returns whether the engine finished.
  [[nodiscard]] bool check_second_opinion(EngineFlags options, const Run& run) const {
    const std::string way = "eval " + llvm::join(options, " ");
    llvm::append_range(options, fuel());
    // A step of an engine that substitutes takes longer as its term grows, so fuel is not enough.
    Limits limits = settings_.limits;
    limits.seconds = std::min(limits.seconds, settings_.patience);
    const Trial engine(titled(way, run), test_.evaluate(options).add(run.arguments), limits);
    if (engine.outcome().exhausted())
      engine.demand_start_of(run);
    else if (!is_beyond_engine(engine))
      engine.demand(run);
    return engine.outcome().succeeded();
  }

  /// The pure form of a sound program may pass the limit on its size.
  static bool is_beyond_engine(const Trial& engine) {
    return engine.outcome().exited_with(1) && engine.mentions("limit");
  }

  /// Another compiler has messages of its own, so any refusal will do for an error.
  void check_foreign(const Foreign& foreign) const {
    const std::optional<Command> build = foreign.compile(test_.path(), program_);
    const std::string way = build ? "with --compiler" : "with --run";
    if (!test_.directives().error) {
      std::optional<Trial> compiler;
      if (build)
        compiler.emplace("compiling " + way, *build, settings_.limits).demand_success();
      for (const Run& run : runs_) {
        Trial program(titled(way, run), foreign.run(test_.path(), program_, run.arguments),
                      limits_for(run), compiler ? compiler->recipe() : "");
        program.keep_values(foreign);
        program.demand(run);
        if (build)
          check_memory(program);
      }
      return;
    }
    const Trial refusal((build ? "compiling " : "running ") + way,
                        build.value_or(foreign.run(test_.path(), program_)), settings_.limits);
    const Outcome& outcome = refusal.outcome();
    constexpr int lowest_status_of_shell = 126;
    if (outcome.ending != Ending::exited || outcome.code == 0 ||
        outcome.code >= lowest_status_of_shell)
      refusal.fail(outcome.describe() + ", but should reject the program");
  }

  /// A small stack ends a runaway recursion soon.
  [[nodiscard]] static Command execute(Command command, const Run& run) {
    command.environment = {run.diverges ? "PCF_STACK=16M" : "PCF_STATS=1"};
    return command.add(run.arguments);
  }

  [[nodiscard]] Limits limits_for(const Run& run) const {
    if (!run.diverges)
      return settings_.limits;
    return {.seconds = settings_.patience, .mebibytes = settings_.limits.mebibytes};
  }

  [[nodiscard]] EngineFlags fuel() const { return {fmt::format("--fuel={}", settings_.fuel)}; }

  const TestCase& test_;
  const Settings& settings_;
  const std::vector<Run>& runs_;
  /// Only a test that compiles can be left with nothing checked.
  Evidence evidence_{.has_checked = true};
  ScratchFolder scratch_;
  std::string program_ = scratch_.path(program_name);
};

} // namespace

Evidence check(const TestCase& test, const Settings& settings) {
  if (!test.directives().error && test.directives().runs.empty())
    throw TestFailure("no directive says what must happen\n"
                      "help: start the file with `-- expect: TEXT`, or let --update write it");
  return Checker(test, settings).check();
}

} // namespace pcfc::tools
