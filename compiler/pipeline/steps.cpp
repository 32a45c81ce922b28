#include "pipeline/steps.h"

#include "lower/lower.h"
#include "lrec/print.h"
#include "lrec/program.h"
#include "optimize/optimize.h"
#include "plain/convert/convert.h"
#include "plain/convert/flatness.h"
#include "plain/print.h"
#include "plain/program.h"
#include "stack/stack.h"
#include "support/failure.h"

#include <set>
#include <tuple>
#include <utility>

namespace pcfc::pipeline {
namespace {

/// Copies of one piece of code give one remark, and generated code gives none.
void keep_remarks(frontend::Compilation& compilation, const support::Diagnostics& remarks) {
  std::set<std::tuple<std::uint32_t, std::uint32_t, std::string>> distinct;
  for (const support::Diagnostic& remark : remarks.all())
    if (remark.span != support::Span())
      distinct.emplace(remark.span.begin, remark.span.end, remark.message);
  for (const auto& [begin, end, message] : distinct)
    compilation.remarks.remark({begin, end}, message);
}

void refuse_call_by_value(const frontend::Frontend& source) {
  if (source.strategy_of_lrec() == support::Strategy::value)
    throw support::Failure(support::ExitStatus::usage,
                           "compiled L_rec has no call by value\nuse `pcfc eval --strategy=value`");
}

} // namespace

lrec::Program optimize(lrec::Program linear, frontend::Frontend& source,
                       support::PassManager& passes) {
  if (source.options().level == 0)
    return linear;
  optimize::Report report;
  passes.timer().run("optimize", [&] {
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
  keep_remarks(source.compilation(), report.remarks);
  source.compilation().rules = std::move(report.rules);
  return linear;
}

plain::Program read_back(lrec::Program linear, support::PassManager& passes) {
  return passes.make("read-back", [&] { return plain::read_back(linear); });
}

lower::Program to_register_code(const plain::Program& plain, frontend::Frontend& source,
                                const support::PassManager& passes) {
  refuse_call_by_value(source);
  support::PassManager at_level =
      source.options().level == 0 ? passes.without(optional_passes()) : passes;
  support::Diagnostics remarks;
  lower::Program code =
      passes.timer().run("lower", [&] { return lower::lower(plain, at_level, remarks); });
  keep_remarks(source.compilation(), remarks);
  return code;
}

lrec::Program expand(lrec::Program linear, const Expander& expander, support::PassManager& passes) {
  return passes.make("lrec-pure", [&] { return expander(std::move(linear)); });
}

stack::Program to_stack_code(lrec::Program pure, const frontend::Frontend& source,
                             support::PassManager& passes) {
  refuse_call_by_value(source);
  const bool is_by_need = source.strategy_of_lrec() == support::Strategy::need;
  return passes.make("stack", [&] { return stack::compile(std::move(pure), is_by_need); });
}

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
  passes.insert({"translate", "read-back", "linearize", "lrec-pure", "stack"});
  for (const std::string_view name : lower::required_passes)
    passes.emplace(name);
  return passes;
}

} // namespace pcfc::pipeline
