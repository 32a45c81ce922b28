// --emit: the observer that writes out one stage.
#include "pipeline/pipeline.h"

#include "lower/print.h"
#include "lrec/export/export.h"
#include "lrec/print.h"
#include "lrec/program.h"
#include "plain/print.h"
#include "stack/stack.h"
#include "support/match.h"

#include <optional>

namespace pcfc::pipeline {
namespace {

/// The pipeline's stage that `stage` is written from. Nothing if the front end writes it.
std::optional<Stage> origin_of(Stage stage) {
  switch (stage) {
  case Stage::lrec:
  case Stage::lmu:
  case Stage::closed:
  case Stage::dot: return Stage::lrec;
  case Stage::lrec_pure:
  case Stage::lrec_opt:
  case Stage::plain:
  case Stage::machine: return stage;
  case Stage::llvm:
  case Stage::assembly:
  case Stage::object: return Stage::llvm;
  default: return std::nullopt;
  }
}

std::string write(const lrec::Program& linear, Stage stage, frontend::Compilation& compilation) {
  const auto rewritten = [&](auto rewrite) {
    return print(compilation.passes().make(
        name_of(stage), [&] { return rewrite(linear, compilation.diagnostics); }));
  };
  switch (stage) {
  case Stage::lmu: return rewritten(lrec::to_lmu);
  case Stage::closed: return rewritten(lrec::to_closed);
  case Stage::dot: return lrec::to_dot(linear);
  default:
    return compilation.options.as_json ? lrec::to_json(linear, compilation.source) : print(linear);
  }
}

std::string write(Form form, Stage stage, frontend::Compilation& compilation) {
  return support::match(
      form, [&](const lrec::Program* linear) { return write(*linear, stage, compilation); },
      [](const plain::Program* plain) { return print(*plain); },
      [](const Code* code) { return std::visit([](const auto& it) { return print(it); }, *code); },
      [&](NativeModule* module) { return module->write(stage); });
}

} // namespace

std::string emit(frontend::Frontend& source, Stage stage, const CodeGenerator& generate) {
  frontend::Compilation& compilation = source.compilation();
  const std::optional<Stage> last = origin_of(stage);
  if (!last)
    return compilation.timer.run("emit", [&] { return source.emit(stage); });
  std::string bytes;
  const auto write_last = [&](Stage reached, Form form) {
    if (reached == last)
      bytes = compilation.timer.run("emit", [&] { return write(form, stage, compilation); });
  };
  compile(source, *last, {write_last}, generate);
  return bytes;
}

} // namespace pcfc::pipeline
