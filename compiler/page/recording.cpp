#include "page/recording.h"

#include "frontend/engines.h"
#include "lrec/program.h"
#include "page/marks.h"
#include "support/failure.h"

#include <fmt/ranges.h>
#include <llvm/ADT/StringExtras.h>

#include <sstream>
#include <utility>

namespace pcfc::page {

namespace json = llvm::json;

json::Object record_run(frontend::Frontend& source, lrec::Program program, const Run& run,
                        StringTable& strings) {
  json::Object record{{"arguments", llvm::join(run.arguments, " ")},
                      {"strategy", std::string(frontend::name_of(source.strategy_of_lrec()))},
                      {"sourceStrategy", std::string(frontend::name_of(source.strategy()))}};
  if (run.arguments.empty() &&
      !program.types.scalar_parameters(program.results.back().annotation).empty()) {
    record["note"] = "the program takes arguments, so give them with --args";
    return record;
  }

  json::Array configurations;
  std::ostringstream output;
  const auto watch = [&](const support::Configuration& it) {
    json::Array frames;
    for (const std::string& frame : it.frames)
      frames.push_back(strings.number_of(frame));
    configurations.push_back(json::Array{strings.number_of(it.rule), strings.number_of(it.term),
                                         it.redex.begin, it.redex.end, std::move(frames), it.depth,
                                         output.view().size()});
  };
  support::Stepper stepper({.fuel = run.most_steps, .watcher = watch});
  try {
    evaluate_lrec(source, std::move(program), {run.arguments, stepper, output});
  } catch (const support::Failure& failure) {
    if (failure.status() == support::ExitStatus::exhausted)
      record["isCut"] = true;
    else if (failure.status() == support::ExitStatus::rejected)
      record["note"] = std::string(failure.what());
    else
      throw;
  }
  record["configurations"] = std::move(configurations);
  record["output"] = output.str();
  return record;
}

void PassRecorder::operator()(llvm::ArrayRef<std::string_view> passes,
                              llvm::function_ref<std::string()> print) {
  constexpr std::size_t most_lines = 100'000;
  if (is_cut_)
    return;
  std::string text = print();
  is_cut_ = text.size() > largest_pane || lines_ > most_lines;
  if (is_cut_ || (!entries_.empty() && text == entries_.back().text))
    return;
  lines_ += llvm::StringRef(text).count('\n');
  entries_.push_back({fmt::to_string(fmt::join(passes, " and ")), std::move(text)});
}

json::Object PassRecorder::encode(StringTable& strings) const {
  json::Array passes;
  for (const Entry& entry : entries_) {
    json::Array lines;
    for (const llvm::StringRef line : llvm::split(llvm::StringRef(entry.text).rtrim(), '\n'))
      lines.push_back(strings.number_of(line));
    passes.push_back(json::Object{{"name", entry.passes}, {"lines", std::move(lines)}});
  }
  return json::Object{{"passes", std::move(passes)}, {"isCut", is_cut_}};
}

} // namespace pcfc::page
