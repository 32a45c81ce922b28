#include "fuzz/runner.h"

#include "codegen/codegen.h"
#include "driver/native.h"
#include "frontend/engines.h"
#include "frontend/render.h"
#include "lrec/classify.h"
#include "pipeline/pipeline.h"
#include "support/failure.h"

#include <llvm/ADT/STLExtras.h>

#include <cstdlib>
#include <fmt/format.h>
#include <sstream>

namespace pcfc::tools {
namespace {

using frontend::Stage;

struct Source {
  std::string text;
  frontend::Options options;
};

/// Reads the source and hands it to `use`.
template <typename Use>
auto with_program(const Source& source, Use use) {
  frontend::Compilation compilation{support::SourceFile("sample", source.text), source.options};
  try {
    return use(*frontend::read(compilation));
  } catch (const support::Rejected&) {
    std::string messages;
    for (const support::Diagnostic& diagnostic : compilation.diagnostics.all())
      messages += frontend::render(diagnostic, compilation.source);
    throw CompilerFault("rejected", messages);
  } catch (const support::Failure& failure) {
    throw CompilerFault("internal error", failure.what());
  }
}

bool is_in_system_l(const Source& source) {
  return with_program(source, [](frontend::Frontend& program) {
    return lrec::classify(program.to_lrec()).system <= lrec::System::l;
  });
}

Limits limits_for(const Budget& budget) {
  return {.seconds = budget.seconds, .clock_seconds = 60, .mebibytes = 2048};
}

class EngineRunner : public Runner {
public:
  explicit EngineRunner(Source source) : source_(std::move(source)) {}

  Outcome run(const Arguments& arguments, const Budget& budget) override {
    return with_program(source_, [&](frontend::Frontend& program) {
      support::Stepper stepper({.fuel = budget.fuel});
      std::ostringstream output;
      Outcome outcome;
      try {
        frontend::evaluate(program, {arguments, stepper, output});
        outcome.errors = fmt::format("steps: {}\n", stepper.steps());
      } catch (const support::Failure& failure) {
        outcome.code = static_cast<int>(failure.status());
        outcome.errors = failure.what();
      }
      outcome.output = output.str();
      return outcome;
    });
  }

private:
  Source source_;
};

class MemoryRunner : public Runner {
public:
  explicit MemoryRunner(frontend::Frontend& program) : executable_(driver::load(program)) {}

  Outcome run(const Arguments& arguments, const Budget& budget) override {
    const Command command = Command{{"sample"}}.add(arguments);
    return run_forked(
        [&] {
          setenv("PCF_STATS", "1", 1);
          setenv("PCF_STACK", budget.stack, 1);
          return executable_.run(command.words);
        },
        limits_for(budget));
  }

private:
  codegen::Executable executable_;
};

class FileRunner : public Runner {
public:
  explicit FileRunner(std::string path) : path_(std::move(path)) {}

  Outcome run(const Arguments& arguments, const Budget& budget) override {
    Command command{{path_}, {"PCF_STATS=1", std::string("PCF_STACK=") + budget.stack}};
    return run_command(command.add(arguments), limits_for(budget));
  }

private:
  std::string path_;
};

class ForeignRunner : public Runner {
public:
  ForeignRunner(const Foreign& foreign, const Sample& sample, const ScratchFolder& scratch,
                double seconds)
      : foreign_(foreign), input_(scratch.path("sample" + sample.extension())),
        output_(scratch.path("sample")) {
    write_file(input_, sample.text);
    const std::optional<Command> command = foreign.compile(input_, output_);
    const Outcome outcome = command ? run_command(*command, {.seconds = seconds}) : Outcome();
    if (!outcome.succeeded())
      throw CompilerFault("the compiler " + outcome.describe(), outcome.errors);
  }

  Outcome run(const Arguments& arguments, const Budget& budget) override {
    Command command = foreign_.run(input_, output_, arguments);
    command.environment.push_back(std::string("PCF_STACK=") + budget.stack);
    // Only the clock stops a pipeline or a script, and many of the programs never end.
    Limits limits = limits_for(budget);
    limits.clock_seconds = 1 + (10 * budget.seconds);
    Outcome outcome = run_command(command, limits);
    outcome.output = foreign_.values(outcome.output);
    return outcome;
  }

private:
  const Foreign& foreign_;
  std::string input_;
  std::string output_;
};

/// The emitted stage, once it has been seen to keep its promises.
Source emitted(Source source, Stage stage) {
  const auto emit = [](const Source& from, Stage what) {
    return with_program(from,
                        [&](frontend::Frontend& program) { return pipeline::emit(program, what); });
  };
  source.options.level = 2;
  Source result{emit(source, stage),
                {.language = frontend::Language::lrec, .passes = {.verify_each = true}}};
  if (const std::string again = emit(result, Stage::lrec); again != result.text)
    throw CompilerFault("reprinted differently", "", result.text + "is printed again as\n" + again);

  if (source.options.total && stage == Stage::lrec_pure && !is_in_system_l(result))
    throw CompilerFault("total but not in System L", "");
  return result;
}

} // namespace

std::string emit(const Sample& sample, Stage stage, bool as_json, Tally& rules) {
  Source source{sample.text, sample.options()};
  source.options.as_json = as_json;
  source.options.passes.verify_each = true;
  return with_program(source, [&](frontend::Frontend& program) {
    std::string text = pipeline::emit(program, stage);
    for (const auto& [rule, count] : program.compilation().rules)
      rules[rule] += count;
    return text;
  });
}

bool must_terminate(const Sample& sample) {
  return is_in_system_l({sample.text, sample.options()});
}

std::unique_ptr<Runner> prepare(const Sample& sample, const Way& way, const ScratchFolder& scratch,
                                Tally& rules) {
  Source source{sample.text, sample.options()};
  source.options.passes.verify_each = true;
  if (way.strategy)
    source.options.strategy = way.strategy;
  if (way.kind == Way::Kind::stack)
    source.options.backend = frontend::Backend::stack;
  if (way.kind == Way::Kind::engine) {
    source.options.engine = way.engine;
    return std::make_unique<EngineRunner>(source);
  }
  if (way.kind == Way::Kind::foreign)
    return std::make_unique<ForeignRunner>(*way.foreign, sample, scratch, way.seconds.value_or(30));

  if (way.stage)
    source = emitted(source, *way.stage);
  source.options.level = way.level;
  source.options.count_work = sample.has_size();
  if (!way.disabled_pass.empty())
    source.options.passes.disabled = {way.disabled_pass};
  return with_program(source, [&](frontend::Frontend& program) {
    std::unique_ptr<Runner> runner;
    if (way.kind == Way::Kind::linked) {
      driver::build(program, scratch.path("sample"));
      runner = std::make_unique<FileRunner>(scratch.path("sample"));
    } else {
      runner = std::make_unique<MemoryRunner>(program);
    }
    for (const auto& [rule, count] : program.compilation().rules)
      rules[rule] += count;
    return runner;
  });
}

} // namespace pcfc::tools
