#include "page/recording.h"

#include "frontend/engines.h"
#include "lrec/names.h"
#include "lrec/print.h"
#include "page/assets.h"
#include "page/expansion.h"
#include "semantics/evaluate.h"
#include "support/failure.h"

#include <fmt/ranges.h>
#include <llvm/ADT/StringExtras.h>

#include <functional>
#include <sstream>
#include <utility>

namespace pcfc::page {

namespace json = llvm::json;

namespace {

class RunRecorder {
public:
  RunRecorder(StringTable& strings, json::Object& record) : strings_(strings), record_(record) {
    for (const char* const list : {"configurations", "transitions", "values"})
      record_[list] = json::Array();
  }

  void run(lrec::Program linear, llvm::ArrayRef<support::Natural> arguments,
           support::Strategy strategy, std::uint64_t fuel) {
    number_variables(linear);
    expansion_ = expansion_of(std::move(linear));
    find_events();
    const auto see_configuration = std::bind_front(&RunRecorder::see_configuration, this);
    support::Stepper stepper({.fuel = fuel, .watcher = see_configuration});
    for (semantics::LoadedResult& result : semantics::load_results(
             expansion_.pure, semantics::definitions_for(strategy), arguments, output_)) {
      place_ = expansion_.pure.terms[expansion_.pure.results[list("values").size()].term].span;
      const std::string line = semantics::run_result(
          expansion_.pure, std::move(result), {semantics::Engine::machine, strategy}, stepper,
          std::bind_front(&RunRecorder::see_transition, this),
          std::bind_front(&RunRecorder::see_start, this));
      output_ << line;
      list("values").push_back(line.empty() ? "()" : line.substr(0, line.size() - 1));
      if (!line.empty() && !list("transitions").empty())
        list("transitions").back().getAsArray()->back() = strings_.number_of("output");
    }
  }

  [[nodiscard]] std::string output() const { return output_.str(); }

private:
  /// A call is counted once, where its last argument is passed.
  void find_events() {
    const lrec::Program& program = expansion_.pure;
    for (const auto& [written, pure] : expansion_.of_written) {
      const auto* const lambda = program.as<lrec::Lambda>(written);
      if (lambda != nullptr && program.as<lrec::Lambda>(lambda->body) == nullptr)
        events_[pure] = {"abs", "call"};
      else if (program.as<lrec::Copy>(written) != nullptr)
        events_[pure] = {"let", "copy"};
    }
  }

  void see_start(std::string_view line, const support::Natural& successors) {
    so_far_ = line;
    if (successors > 0)
      so_far_ += successors == 1 ? "S " : fmt::format("S^{} ", successors.get_str());
    so_far_ += "□";
  }

  void see_configuration(const support::Configuration& it) {
    json::Array frames;
    for (const std::string& frame : it.frames)
      frames.push_back(strings_.number_of(frame));
    list("configurations")
        .push_back(json::Array{strings_.number_of(it.rule), strings_.number_of(it.term),
                               it.redex.begin, it.redex.end, std::move(frames), it.depth,
                               output_.view().size()});
  }

  void see_transition(std::string_view rule, const semantics::Term& subject) {
    const auto& [term, definition] = subject->origin;
    std::string_view event = rule == "write" ? "output" : "";
    if (definition != nullptr && definition->span == support::Span()) {
      encoding_ = definition->name;
    } else if (term.valid()) {
      encoding_.clear();
      if (const support::Span span = expansion_.pure.terms[term].span; span != support::Span())
        place_ = span;
      if (const Event met = events_.lookup(term); met.rule == rule)
        event = met.name;
    }
    list("transitions")
        .push_back(json::Array{list("values").size(), strings_.number_of(so_far_), place_.begin,
                               place_.end, strings_.number_of(encoding_),
                               strings_.number_of(event)});
  }

  json::Array& list(llvm::StringRef name) { return *record_.getArray(name); }

  /// What it means when `rule` meets a certain term.
  struct Event {
    std::string_view rule;
    std::string_view name;
  };

  StringTable& strings_;
  json::Object& record_;
  Expansion expansion_;
  llvm::DenseMap<lrec::TermId, Event> events_;
  std::ostringstream output_;
  std::string so_far_;
  support::Span place_;
  std::string encoding_;
};

/// The manual has a row for each pass: its name, its textbook name, and what it does.
std::string purpose_of(llvm::StringRef pass) {
  const llvm::StringRef manual = assets::manual;
  const llvm::StringRef row =
      manual.split("\n| `" + pass.str() + "` | ").second.split(" |\n").first;
  const auto [textbook_name, purpose] = row.split(" | ");
  return fmt::format("{}. {}.", textbook_name.str(), purpose.str());
}

} // namespace

json::Object record_run(frontend::Frontend& source, lrec::Program program, const Run& run,
                        StringTable& strings) {
  json::Object record{{"arguments", llvm::join(run.arguments, " ")},
                      {"results", program.results.size()},
                      {"strategy", std::string(frontend::name_of(source.strategy_of_lrec()))},
                      {"sourceStrategy", std::string(frontend::name_of(source.strategy()))}};
  std::vector<support::Natural> arguments;
  const lrec::TypeId type = program.results.back().annotation;
  if (run.arguments.empty() && !program.types.scalar_parameters(type).empty()) {
    record["lacks"] = source.result_type().value_or(lrec::print_type(program.types, type));
    program.results.pop_back();
  } else {
    arguments = lrec_arguments(source, program, run.arguments);
  }

  RunRecorder recorder(strings, record);
  try {
    recorder.run(std::move(program), arguments, source.strategy_of_lrec(), run.most_steps);
  } catch (const support::Failure& failure) {
    if (failure.status() == support::ExitStatus::exhausted)
      record["isCut"] = true;
    else if (failure.status() == support::ExitStatus::rejected)
      record["note"] = std::string(failure.what());
    else
      throw;
  }
  record["output"] = recorder.output();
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
  entries_.push_back(
      {fmt::to_string(fmt::join(passes, " and ")), purpose_of(passes.front()), std::move(text)});
}

json::Object PassRecorder::encode(StringTable& strings) const {
  json::Array passes;
  for (const Entry& entry : entries_) {
    json::Array lines;
    for (const llvm::StringRef line : llvm::split(llvm::StringRef(entry.text).rtrim(), '\n'))
      lines.push_back(strings.number_of(line));
    passes.push_back(json::Object{
        {"name", entry.passes}, {"purpose", entry.purpose}, {"lines", std::move(lines)}});
  }
  return json::Object{{"passes", std::move(passes)}, {"isCut", is_cut_}};
}

} // namespace pcfc::page
