#include "pipeline/pipeline.h"

#include "pipeline/steps.h"

#include <utility>

namespace pcfc::pipeline {
namespace {

/// A stage that only one back end has decides the matter, whatever the options say.
frontend::Backend backend_for(Stage last, const frontend::Options& options) {
  if (last == Stage::lrec_pure)
    return frontend::Backend::stack;
  if (last == Stage::lrec_opt || last == Stage::plain)
    return frontend::Backend::direct;
  return options.backend;
}

} // namespace

void compile(frontend::Frontend& source, Stage last, const Observer& observer,
             const CodeGenerator& generate) {
  support::PassManager passes = source.compilation().passes(observer.after_pass);
  const auto ends_at = [&](Stage stage, Form form) {
    observer.after_stage(stage, form);
    return stage == last;
  };

  lrec::Program linear = translate_to_lrec(source, passes);
  if (ends_at(Stage::lrec, &linear))
    return;

  Code code;
  if (backend_for(last, source.options()) == frontend::Backend::direct) {
    linear = optimize(std::move(linear), source, passes);
    if (ends_at(Stage::lrec_opt, &linear))
      return;
    const plain::Program plain = read_back(std::move(linear), passes);
    if (ends_at(Stage::plain, &plain))
      return;
    code = to_register_code(plain, source, passes);
  } else {
    linear = expand(std::move(linear), observer.expand, passes);
    if (ends_at(Stage::lrec_pure, &linear))
      return;
    code = to_stack_code(std::move(linear), source, passes);
  }
  if (ends_at(Stage::machine, &code))
    return;

  observer.after_stage(Stage::llvm, generate(code).get());
}

} // namespace pcfc::pipeline
