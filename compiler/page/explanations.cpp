// What `pcfc explain` gives, as much of it as the page can show.
#include "page/page.h"

#include "explain/explain.h"
#include "explain/render.h"
#include "support/failure.h"

#include <algorithm>

namespace pcfc::page {
namespace {

/// Each step holds a whole term, so a run that is too long to show is tried again with less fuel.
llvm::json::Object explanation(frontend::Frontend& source, explain::Kind kind, const Run& run) {
  constexpr std::uint64_t most_fuel = 500;
  constexpr std::size_t most_bytes = 64'000;
  const bool runs = kind != explain::Kind::types;
  explain::Request request{.kind = kind,
                           .fuel = std::min(run.most_steps, most_fuel),
                           .most_bits = 4 * most_bytes,
                           .bytes = most_bytes};
  if (runs)
    request.arguments = run.arguments;
  try {
    do {
      const explain::Report report = explain::explain(source, request);
      std::string lines = render(report, explain::Format::json);
      if (lines.size() <= most_bytes && (runs || report.explanations.back().stop.empty()))
        return llvm::json::Object{{"lines", std::move(lines)}};
      *request.fuel /= 4;
    } while (runs && *request.fuel > 0);
  } catch (const support::Failure& failure) {
    if (failure.status() == support::ExitStatus::bug)
      throw;
    if (failure.status() != support::ExitStatus::exhausted)
      return llvm::json::Object{{"note", std::string(failure.what())}};
  }
  return llvm::json::Object{{"note", "it is longer than the page can show"}};
}

} // namespace

llvm::json::Object explanations(frontend::Frontend& source, const Run& run) {
  using enum explain::Kind;
  llvm::json::Object all;
  for (const explain::Kind kind : {steps, value, types, calls})
    all[llvm::StringRef(explain::kind_names.at(static_cast<std::size_t>(kind)))] =
        explanation(source, kind, run);
  return all;
}

} // namespace pcfc::page
