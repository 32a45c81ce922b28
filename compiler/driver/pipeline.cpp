// source ─translated─▶ L_rec ─optimized─▶ L_rec ─lowered─▶ machine code ─generated─▶ native code
#include "driver/pipeline.h"

#include "codegen/link.h"
#include "driver/engines.h"
#include "lrec/dot.h"
#include "lrec/expand.h"
#include "lrec/print.h"
#include "lrec/to_closed.h"
#include "lrec/to_lmu.h"
#include "lrec/verify.h"
#include "machine/lower.h"
#include "machine/print.h"
#include "optimize/optimize.h"
#include "support/failure.h"
#include "support/output.h"

#include <tuple>
#include <utility>

namespace pcfc::driver {
namespace {

/// Runs a pass that gives L_rec, and verifies what it gives if the options say so.
lrec::Program lrec_pass(Compilation& compilation, std::string_view name,
                        llvm::function_ref<lrec::Program()> pass) {
  return compilation.timer.run(name, [&] {
    lrec::Program program = pass();
    if (compilation.options.verify_each)
      lrec::verify(program);
    return program;
  });
}

/// Copies of one piece of code give one remark, and generated code gives none.
void keep_remarks(Compilation& compilation, const support::Diagnostics& remarks) {
  if (!compilation.options.remarks)
    return;
  std::set<std::tuple<std::uint32_t, std::uint32_t, std::string>> distinct;
  for (const support::Diagnostic& remark : remarks.all())
    if (remark.span != support::Span())
      distinct.emplace(remark.span.begin, remark.span.end, remark.message);
  for (const auto& [begin, end, message] : distinct)
    compilation.diagnostics.remark({begin, end}, message);
}

codegen::Options codegen_options(Frontend& source) {
  const Compilation& compilation = source.compilation();
  const Options& options = compilation.options;
  return {.level = options.level,
          .debug_source = options.debug_info ? &compilation.source : nullptr,
          .verify = options.verify_each,
          .result_type = source.result_type()};
}

lrec::Program translated(Frontend& source) {
  return lrec_pass(source.compilation(), "translate", [&] { return source.to_lrec(); });
}

lrec::Program optimized(Frontend& source) {
  Compilation& compilation = source.compilation();
  const Options& options = compilation.options;
  lrec::Program program = translated(source);
  if (options.level == 0)
    return program;
  optimize::Report report;
  program = lrec_pass(compilation, "optimize", [&] {
    return optimize::optimize(std::move(program), {options.disabled_passes, options.verify_each},
                              report, compilation.timer);
  });
  keep_remarks(compilation, report.remarks);
  compilation.rules = std::move(report.rules);
  return program;
}

std::string generated(Frontend& source, codegen::Format format) {
  Compilation& compilation = source.compilation();
  const machine::Program code = lowered(source);
  return compilation.timer.run("codegen", [&] {
    return codegen::compile(code, format, codegen_options(source), compilation.timer);
  });
}

} // namespace

machine::Program lowered(Frontend& source) {
  Compilation& compilation = source.compilation();
  const Options& options = compilation.options;
  if (compilation.language() == Language::lrec && options.strategy == support::Strategy::value)
    throw support::Failure(support::ExitStatus::usage,
                           "compiled L_rec has no call by value\nuse `pcfc eval --strategy=value`");
  const lrec::Program program = optimized(source);
  support::Diagnostics remarks;
  machine::Program code = compilation.timer.run("lower", [&] {
    return machine::lower(program,
                          {options.level == 0 ? optional_passes() : options.disabled_passes},
                          remarks, compilation.timer);
  });
  keep_remarks(compilation, remarks);
  return code;
}

std::set<std::string, std::less<>> optional_passes() {
  std::set<std::string, std::less<>> passes;
  for (const auto& names : {optimize::pass_names(), machine::pass_names()})
    for (const std::string_view name : names)
      passes.emplace(name);
  return passes;
}

std::string emit(Frontend& program, Stage stage) {
  Compilation& compilation = program.compilation();
  support::Diagnostics& diagnostics = compilation.diagnostics;
  const auto rewritten = [&](auto rewrite, auto&... extra) {
    return lrec_pass(compilation, name_of(stage),
                     [&] { return rewrite(translated(program), extra...); });
  };
  return compilation.timer.run("emit", [&] {
    switch (stage) {
    case Stage::lrec: return lrec::print(translated(program));
    case Stage::lrec_pure: return lrec::print(rewritten(lrec::expand));
    case Stage::lmu: return lrec::print(rewritten(lrec::to_lmu, diagnostics));
    case Stage::closed: return lrec::print(rewritten(lrec::to_closed, diagnostics));
    case Stage::dot: return lrec::to_dot(translated(program));
    case Stage::lrec_opt: return lrec::print(optimized(program));
    case Stage::machine: return machine::print(lowered(program));
    case Stage::llvm: return generated(program, codegen::Format::llvm);
    case Stage::assembly: return generated(program, codegen::Format::assembly);
    case Stage::object: return generated(program, codegen::Format::object);
    default: return program.emit(stage);
    }
  });
}

void build(Frontend& program, const std::string& path) {
  const std::string object = generated(program, codegen::Format::object);
  const codegen::Linkage linkage = program.options().link_statically
                                       ? codegen::Linkage::self_contained
                                       : codegen::Linkage::shared_libraries;
  program.compilation().timer.run("link", [&] {
    support::write_output(path, codegen::link(object, linkage), support::FileKind::executable);
  });
}

codegen::Executable load(Frontend& program) {
  return {lowered(program), codegen_options(program), program.compilation().timer};
}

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

} // namespace pcfc::driver
