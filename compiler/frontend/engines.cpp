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
  program.compilation().timer.run("evaluate", [&] {
    if (program.options().engine == Engine::source)
      return program.evaluate(evaluation);
    support::PassManager passes = program.compilation().passes();
    evaluate_lrec(program, translate_to_lrec(program, passes), evaluation);
  });
}

void evaluate_lrec(Frontend& source, lrec::Program program, const Evaluation& evaluation) {
  const lrec::TypeId type = program.results.back().annotation;
  const std::vector<support::Natural> arguments = support::parse_arguments(
      program.types.scalar_parameters(type), evaluation.arguments,
      source.result_type().value_or(lrec::print_type(program.types, type)));
  semantics::evaluate(std::move(program),
                      {lrec_engine(source.options().engine), source.strategy_of_lrec()}, arguments,
                      evaluation.stepper, evaluation.out);
}

} // namespace pcfc::frontend
