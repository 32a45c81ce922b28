#include "frontend/engines.h"

#include "frontend/definitions.h"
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
  const std::vector<support::Natural> arguments =
      lrec_arguments(source, program, evaluation.arguments);
  semantics::evaluate(std::move(program),
                      {lrec_engine(source.options().engine), source.strategy_of_lrec()}, arguments,
                      evaluation.stepper, evaluation.out);
}

std::vector<support::Natural> lrec_arguments(Frontend& source, const lrec::Program& program,
                                             std::span<const std::string> words) {
  const lrec::TypeId type = program.results.back().annotation;
  return support::parse_arguments(
      program.types.scalar_parameters(type), words,
      source.result_type().value_or(lrec::print_type(program.types, type)));
}

std::string where_stopped(const support::Stepper& stepper, const support::SourceFile& source) {
  const std::optional<support::Span> name = stepper.definition();
  if (!name)
    return "";
  return "\nthe run had last entered " + describe_definition(*name, source);
}

} // namespace pcfc::frontend
