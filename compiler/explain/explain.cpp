#include "explain/explain.h"

#include "explain/subjects.h"
#include "frontend/engines.h"
#include "pcf/inference/infer.h"
#include "support/failure.h"
#include "support/match.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <llvm/ADT/STLExtras.h>

namespace pcfc::explain {
namespace {

using frontend::Language;
using support::Strategy;

[[noreturn]] void refuse(const std::string& message) {
  throw support::Failure(support::ExitStatus::usage, message);
}

/// The strategies under which a language has an explanation. None if it has no such explanation.
std::vector<Strategy> strategies_for(Language language, Kind kind) {
  using enum Strategy;
  switch (language) {
  case Language::pcf:
    if (kind == Kind::value)
      return {name, value, strict};
    return {name, value, need, strict};
  case Language::lrec:
    if (kind == Kind::calls)
      return {};
    if (kind == Kind::steps || kind == Kind::value)
      return {name};
    return {name, value, need};
  case Language::rec:
    if (kind == Kind::types)
      return {};
    if (kind == Kind::cost)
      return {name, value, need};
    return {name, value};
  default: return {};
  }
}

void check_offer(Language language, Kind kind, Strategy strategy) {
  const std::vector<Strategy> strategies = strategies_for(language, kind);
  if (llvm::is_contained(strategies, strategy))
    return;
  const std::string problem = fmt::format("a .{} program has no `explain {}`", name_of(language),
                                          kind_names.at(static_cast<std::size_t>(kind)));
  std::vector<std::string_view> offers;
  for (const Strategy offered : strategies)
    offers.push_back(frontend::name_of(offered));
  if (!offers.empty())
    refuse(fmt::format("{} with --strategy={}\nthe choices are {}", problem,
                       frontend::name_of(strategy), fmt::join(offers, ", ")));
  for (const auto [index, name] : llvm::enumerate(kind_names))
    if (!strategies_for(language, static_cast<Kind>(index)).empty())
      offers.push_back(name);
  if (!offers.empty())
    refuse(fmt::format("{}\nthe choices are {}", problem, fmt::join(offers, ", ")));
  refuse(problem + "\n`pcfc explain` takes .pcf, .lrec and .rec programs; for the others there is "
                   "`pcfc eval --trace`");
}

Explanations explanations_of(frontend::Frontend& program, const Request& request) {
  const frontend::SyntaxTree tree = program.tree();
  Runs runs(program, request);
  if (request.kind == Kind::types) {
    if (!request.arguments.empty())
      refuse("`explain types` runs nothing, so it takes no arguments");
    const auto* const typed = std::get_if<const pcf::TypedProgram*>(&tree);
    return typed != nullptr ? explain_types(**typed, runs) : explain_lrec_types(runs);
  }
  if (request.kind == Kind::cost)
    return explain_cost(runs);
  return support::match(
      tree, [](std::monostate) -> Explanations { support::bug("the program has no tree"); },
      [&](const auto* syntax) { return explain_runs(*syntax, runs); });
}

} // namespace

std::string Runs::attempt(llvm::function_ref<void()> run) {
  stepper.refuel();
  stepper.enter({});
  take_output();
  try {
    run();
  } catch (const support::Failure& failure) {
    if (failure.status() != support::ExitStatus::exhausted)
      throw;
    return failure.what() + frontend::where_stopped(stepper, program.compilation().source);
  }
  return "";
}

Room& Runs::room() {
  if (!request.fuel && !request.bytes)
    room_ = Room(usual_bytes);
  return room_;
}

std::string Runs::take_output() {
  std::string text = out.str();
  out.str("");
  return text;
}

std::vector<support::Natural> Runs::arguments_for(const lrec::Program& translation) {
  if (request.arguments.empty())
    return {};
  return frontend::lrec_arguments(program, translation, request.arguments);
}

std::string whole_type(std::string text) {
  if (text.find("…") != std::string::npos)
    throw support::Failure(support::ExitStatus::exhausted, "a type is too large to be shown");
  return text;
}

Explanation typing_of(std::list<Tree> trees, std::string stop) {
  if (trees.empty())
    throw support::Failure(support::ExitStatus::exhausted, stop);
  return {std::move(trees.front()), std::move(stop)};
}

Report explain(frontend::Frontend& program, const Request& request) {
  const Language language = program.compilation().language();
  check_offer(language, request.kind, program.strategy());
  Report report{request.kind, language, explanations_of(program, request)};
  if (report.explanations.empty())
    refuse("the program has no result to explain\nwrite a term after its definitions");
  return report;
}

} // namespace pcfc::explain
