// Every form that a program takes, with the function that gives it:
//
//   L_rec           translated   with the copies and erasures of Definition 4
//   plain form      read_back    without them, and with every λ lifted
//   plain form      optimize
//   L_rec           optimized    linear again, and typed afresh
//   plain form      plain_form   read back a second time
//   register code    lowered      with closures, thunks and counts
//   LLVM IR         generated    and from there assembly or an object
//
// The round trip through L_rec shows that the optimiser keeps to the calculus, and that emitted
// L_rec compiles to what its source does. At -O0 it is left out.
//
// The stack back end takes a shorter road, from the same L_rec to the same last step:
//
//   pure L_rec      expand       in the paper's eight constructs
//   Table 6's code  compile      with one instruction for each rule
#include "driver/pipeline.h"

#include "codegen/link.h"
#include "lower/lower.h"
#include "lower/print.h"
#include "lrec/dot.h"
#include "lrec/expand.h"
#include "lrec/print.h"
#include "lrec/to_closed.h"
#include "lrec/to_lmu.h"
#include "lrec/verify.h"
#include "optimize/fold_encodings.h"
#include "optimize/optimize.h"
#include "plain/flatness.h"
#include "plain/print.h"
#include "plain/read_back.h"
#include "plain/to_linear.h"
#include "plain/verify.h"
#include "stack/compile.h"
#include "stack/print.h"
#include "support/failure.h"
#include "system/output.h"

#include <set>
#include <tuple>
#include <utility>

namespace pcfc::driver {
namespace {

using frontend::Compilation;
using frontend::Frontend;
using frontend::Stage;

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

support::PassManager passes_at_level(Compilation& compilation) {
  support::PassOptions options = compilation.options.passes;
  if (compilation.options.level == 0)
    options.disabled = optional_passes();
  return {std::move(options), compilation.timer};
}

plain::Program read_back(lrec::Program linear, support::PassManager& passes) {
  return passes.make("read-back", [&] { return plain::read_back(linear); });
}

plain::Program plain_form(Frontend& source) {
  support::PassManager passes = source.compilation().passes();
  return read_back(optimized(source), passes);
}

stack::Program for_stack_machine(Frontend& source) {
  Compilation& compilation = source.compilation();
  lrec::Program pure = compilation.passes().make(name_of(Stage::lrec_pure),
                                                 [&] { return lrec::expand(translated(source)); });
  return compilation.timer.run("stack", [&] {
    return stack::compile(std::move(pure), source.strategy_of_lrec() == support::Strategy::need);
  });
}

std::string generated(Frontend& source, codegen::Format format) {
  Compilation& compilation = source.compilation();
  const codegen::Code code = lowered(source);
  return compilation.timer.run("codegen", [&] {
    return codegen::compile(code, format, codegen_options(source), compilation.timer);
  });
}

} // namespace

support::PassNames optional_passes() {
  support::PassNames passes{"fold-encodings"};
  for (const std::string_view name : optimize::pass_names())
    passes.emplace(name);
  for (const std::string_view name : lower::optional_passes)
    passes.emplace(name);
  return passes;
}

support::PassNames printable_passes() {
  support::PassNames passes = optional_passes();
  passes.insert({"translate", "read-back", "linearize"});
  for (const std::string_view name : lower::required_passes)
    passes.emplace(name);
  return passes;
}

lrec::Program optimized(Frontend& source) {
  Compilation& compilation = source.compilation();
  lrec::Program linear = translated(source);
  if (compilation.options.level == 0)
    return linear;

  support::PassManager passes = compilation.passes();
  optimize::Report report;
  compilation.timer.run("optimize", [&] {
    const std::vector<plain::Numbers> numbers = plain::numbers_of_results(linear);
    if (passes.is_on("fold-encodings"))
      linear = passes.make("fold-encodings",
                           [&] { return optimize::fold_encodings(std::move(linear), report); });
    plain::keep_numbers_lazy(linear, numbers);
    plain::Program plain = read_back(std::move(linear), passes);
    optimize::optimize(plain, passes, report);
    linear = passes.make("linearize", [&] { return plain::to_linear(plain); });
    plain::keep_numbers_lazy(linear, numbers);
  });
  keep_remarks(compilation, report.remarks);
  compilation.rules = std::move(report.rules);
  return linear;
}

codegen::Code lowered(Frontend& source) {
  Compilation& compilation = source.compilation();
  if (compilation.language() == frontend::Language::lrec &&
      source.strategy() == support::Strategy::value)
    throw support::Failure(support::ExitStatus::usage,
                           "compiled L_rec has no call by value\nuse `pcfc eval --strategy=value`");
  if (compilation.options.backend == frontend::Backend::stack)
    return for_stack_machine(source);
  const plain::Program plain = plain_form(source);
  support::PassManager passes = passes_at_level(compilation);
  support::Diagnostics remarks;
  lower::Program code =
      compilation.timer.run("lower", [&] { return lower::lower(plain, passes, remarks); });
  keep_remarks(compilation, remarks);
  return code;
}

codegen::Options codegen_options(Frontend& source) {
  const Compilation& compilation = source.compilation();
  const frontend::Options& options = compilation.options;
  return {.level = options.level,
          .debug_source = options.debug_info ? &compilation.source : nullptr,
          .verify = options.passes.verify_each,
          .count_work = options.count_work,
          .result_type = source.result_type()};
}

std::string emit(Frontend& source, Stage stage) {
  Compilation& compilation = source.compilation();
  support::Diagnostics& diagnostics = compilation.diagnostics;
  const auto rewritten = [&](auto rewrite, auto&... extra) {
    return compilation.passes().make(name_of(stage),
                                     [&] { return rewrite(translated(source), extra...); });
  };
  return compilation.timer.run("emit", [&] {
    switch (stage) {
    case Stage::lrec: return lrec::print(translated(source));
    case Stage::lrec_pure: return lrec::print(rewritten(lrec::expand));
    case Stage::lmu: return lrec::print(rewritten(lrec::to_lmu, diagnostics));
    case Stage::closed: return lrec::print(rewritten(lrec::to_closed, diagnostics));
    case Stage::dot: return lrec::to_dot(translated(source));
    case Stage::lrec_opt: return lrec::print(optimized(source));
    case Stage::plain: return plain::print(plain_form(source));
    case Stage::machine:
      return std::visit([](const auto& code) { return print(code); }, lowered(source));
    case Stage::llvm: return generated(source, codegen::Format::llvm);
    case Stage::assembly: return generated(source, codegen::Format::assembly);
    case Stage::object: return generated(source, codegen::Format::object);
    default: return source.emit(stage);
    }
  });
}

void build(Frontend& source, const std::string& path) {
  const std::string object = generated(source, codegen::Format::object);
  const codegen::Linkage linkage = source.options().link_statically
                                       ? codegen::Linkage::self_contained
                                       : codegen::Linkage::shared_libraries;
  source.compilation().timer.run("link", [&] {
    system::write_output(path, codegen::link(object, linkage), system::FileKind::executable);
  });
}

codegen::Executable load(Frontend& source) {
  return {lowered(source), codegen_options(source), source.compilation().timer};
}

} // namespace pcfc::driver
