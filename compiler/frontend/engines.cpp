#include "frontend/engines.h"

#include "lrec/print.h"
#include "semantics/evaluate.h"

#include <utility>

namespace pcfc::frontend {
namespace {

semantics::Engine lrec_engine(Engine engine) {
  switch (engine) {
  case Engine::natural: return semantics::Engine::natural;
  case Engine::reduce: return semantics::Engine::reduce;
  default: return semantics::Engine::machine;
  }
}

} // namespace

void evaluate(Frontend& program, const Evaluation& evaluation) {
  Compilation& compilation = program.compilation();
  const Options& options = compilation.options;
  // REC's translation spells out call by value, and needs an engine that shares what it forced.
  const bool spelt_out =
      compilation.language() == Language::rec && options.strategy == support::Strategy::value;
  const support::Strategy lazy =
      options.engine == Engine::machine ? support::Strategy::need : support::Strategy::name;
  compilation.timer.run("evaluate", [&] {
    if (options.engine == Engine::source)
      program.evaluate(evaluation);
    else
      evaluate_lrec(program, translated(program), spelt_out ? lazy : options.strategy, evaluation);
  });
}

void evaluate_lrec(Frontend& source, lrec::Program program, support::Strategy strategy,
                   const Evaluation& evaluation) {
  const lrec::TypeId type = program.results.back().annotation;
  const std::vector<support::Natural> arguments = support::parse_arguments(
      program.types.scalar_parameters(type), evaluation.arguments,
      source.result_type().value_or(lrec::print_type(program.types, type)));
  semantics::evaluate(std::move(program), {lrec_engine(source.options().engine), strategy},
                      arguments, evaluation.stepper, evaluation.out);
}

} // namespace pcfc::frontend
