#include "page/recording.h"

#include "frontend/engines.h"
#include "lrec/names.h"
#include "lrec/print.h"
#include "lrec/traverse.h"
#include "page/assets.h"
#include "page/expansion.h"
#include "pcf/inference/infer.h"
#include "rec/syntax.h"
#include "semantics/evaluate.h"
#include "support/failure.h"

#include <fmt/ranges.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <functional>
#include <sstream>
#include <utility>

namespace pcfc::page {

namespace json = llvm::json;

namespace {

const pcf::TypedProgram* pcf_of(const frontend::Frontend& source) {
  const frontend::SyntaxTree tree = source.tree();
  const auto* const* const typed = std::get_if<const pcf::TypedProgram*>(&tree);
  return typed != nullptr ? *typed : nullptr;
}

/// Where the last parameter of each function of the source starts. A translation adds other λs.
llvm::DenseSet<std::uint32_t> last_parameters(const frontend::Frontend& source) {
  const frontend::SyntaxTree tree = source.tree();
  llvm::DenseSet<std::uint32_t> starts;
  if (const auto* const* const equations = std::get_if<const rec::Program*>(&tree))
    for (const rec::Equation& equation : (*equations)->equations)
      if (!equation.parameters.empty())
        starts.insert(equation.parameters.back().span.begin);
  if (pcf_of(source) == nullptr)
    return starts;
  const pcf::Program& syntax = pcf_of(source)->syntax;
  for (const pcf::Term& term : syntax.terms) {
    const auto* const function = std::get_if<pcf::Function>(&term.node);
    if (function == nullptr ||
        syntax.as<pcf::Function>(syntax.without_annotations(function->body)) != nullptr)
      continue;
    pcf::PatternId pattern = function->parameter;
    while (const auto* const annotated =
               std::get_if<pcf::AnnotatedPattern>(&syntax.patterns[pattern].node))
      pattern = annotated->pattern;
    const pcf::BinderId name = syntax.sole_binder(pattern);
    starts.insert(name.valid() ? syntax.binders[name].span.begin
                               : syntax.patterns[pattern].span.begin);
  }
  return starts;
}

class RunRecorder {
public:
  /// `results` counts those of the source. A strict program's L_rec may join them into one.
  RunRecorder(frontend::Frontend& source, std::size_t results, StringTable& strings,
              json::Object& record)
      : source_(source), results_(results), strings_(strings), record_(record) {
    for (const char* const list : {"configurations", "transitions", "values"})
      record_[list] = json::Array();
  }

  void run(lrec::Program linear, llvm::ArrayRef<support::Natural> arguments, std::uint64_t fuel) {
    number_variables(linear);
    expansion_ = expansion_of(std::move(linear));
    find_events();
    const support::Strategy strategy = source_.strategy_of_lrec();
    const auto see_configuration = std::bind_front(&RunRecorder::see_configuration, this);
    support::Stepper stepper({.fuel = fuel, .watcher = see_configuration});
    for (auto [written, result] :
         llvm::zip(expansion_.pure.results,
                   semantics::load_results(expansion_.pure, semantics::definitions_for(strategy),
                                           arguments, output_))) {
      place_ = expansion_.pure.terms[written.term].span;
      const std::string line = semantics::run_result(
          expansion_.pure, std::move(result), {semantics::Engine::machine, strategy}, stepper,
          std::bind_front(&RunRecorder::see_transition, this),
          std::bind_front(&RunRecorder::see_start, this));
      output_ << line;
      if (list("values").size() < results_)
        list("values").push_back(line.empty() ? "()" : last_line());
      if (!line.empty() && !list("transitions").empty())
        list("transitions").back().getAsArray()->back() = strings_.number_of("output");
    }
  }

  [[nodiscard]] std::string output() const { return output_.str(); }

private:
  [[nodiscard]] std::string last_line() const {
    const llvm::StringRef lines = llvm::StringRef(output_.view()).drop_back();
    return lines.substr(lines.rfind('\n') + 1).str();
  }

  /// A call is counted once, where its last argument is passed.
  void find_events() {
    const lrec::Program& program = expansion_.pure;
    const bool is_translated = source_.compilation().language() != frontend::Language::lrec;
    const llvm::DenseSet<std::uint32_t> parameters = last_parameters(source_);
    for (const auto& [written, pure] : expansion_.of_written) {
      if (const auto* const lambda = program.as<lrec::Lambda>(written)) {
        const support::Span parameter = program.variables[lambda->parameter].span;
        if (is_translated ? parameter.size() > 0 && parameters.contains(parameter.begin)
                          : program.as<lrec::Lambda>(lambda->body) == nullptr)
          events_[pure] = {"abs", "call"};
      } else if (program.as<lrec::Copy>(written) != nullptr) {
        events_[pure] = {"let", "copy"};
      }
    }
    // `let !x = t in u` and `Y (\f. t)` have a λ too.
    for (const lrec::TermId written : llvm::make_first_range(expansion_.of_written))
      if (const auto* const apply = program.as<lrec::Apply>(written)) {
        const auto* const head = program.as<lrec::Constant>(apply->function);
        if (lrec::as_strict_let(program, written) ||
            (head != nullptr && head->builtin == lrec::Builtin::fixpoint))
          events_.erase(expansion_.of_written.lookup(apply->argument));
      }
  }

  void see_start(std::string_view line, const support::Natural& successors) {
    so_far_ = line;
    if (successors > 0)
      so_far_ += successors == 1 ? "S " : fmt::format("S^{} ", successors.get_str());
    so_far_ += "□";
  }

  void see_configuration(const support::Configuration& it) {
    depth_ = it.depth;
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
    // A value that meets a frame resumes the term that pushed the frame.
    if (!llvm::is_contained({"app", "let", "rec", "put", "force", "fetch"}, rule))
      place_ = places_.pop_back_val();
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
    places_.resize(depth_, place_);
    if (rule == "write" && subject->parts[2]->format->ends_result)
      list("values").push_back(last_line());
  }

  json::Array& list(llvm::StringRef name) { return *record_.getArray(name); }

  /// What it means when `rule` meets a certain term.
  struct Event {
    std::string_view rule;
    std::string_view name;
  };

  frontend::Frontend& source_;
  std::size_t results_;
  StringTable& strings_;
  json::Object& record_;
  Expansion expansion_;
  llvm::DenseMap<lrec::TermId, Event> events_;
  std::ostringstream output_;
  std::string so_far_;
  support::Span place_;
  /// The place at which each frame of the stack was pushed.
  llvm::SmallVector<support::Span> places_;
  std::size_t depth_ = 0;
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

bool is_result(const pcf::Item& item) {
  return std::holds_alternative<pcf::Result>(item.node);
}

/// The L_rec of what comes before the last result. `whole` is that of all the program.
lrec::Program before_last_result(const frontend::Frontend& source, lrec::Program whole) {
  if (source.strategy() != support::Strategy::strict) {
    whole.results.pop_back();
    return whole;
  }
  pcf::TypedProgram start = *pcf_of(source);
  std::vector<pcf::Item>& items = start.syntax.items;
  items.erase(std::prev(llvm::find_if(llvm::reverse(items), is_result).base()), items.end());
  start.syntax.takes_arguments = false;
  return frontend::adapt_pcf(source.compilation(), std::move(start))->to_lrec();
}

} // namespace

json::Object record_run(frontend::Frontend& source, lrec::Program program, const Run& run,
                        StringTable& strings) {
  const pcf::TypedProgram* const typed = pcf_of(source);
  std::size_t results =
      typed != nullptr ? llvm::count_if(typed->syntax.items, is_result) : program.results.size();
  json::Object record{{"arguments", llvm::join(run.arguments, " ")},
                      {"results", results},
                      {"strategy", std::string(frontend::name_of(source.strategy_of_lrec()))},
                      {"sourceStrategy", std::string(frontend::name_of(source.strategy()))}};
  const lrec::TypeId type = program.results.back().annotation;
  const bool lacks_arguments =
      run.arguments.empty() && !program.types.scalar_parameters(type).empty();
  if (lacks_arguments) {
    record["lacks"] = source.result_type().value_or(lrec::print_type(program.types, type));
    program = before_last_result(source, std::move(program));
    --results;
  }

  RunRecorder recorder(source, results, strings, record);
  try {
    const std::vector<support::Natural> arguments =
        lacks_arguments ? std::vector<support::Natural>()
                        : lrec_arguments(source, program, run.arguments);
    recorder.run(std::move(program), arguments, run.most_steps);
  } catch (const support::Failure& failure) {
    if (failure.status() == support::ExitStatus::exhausted)
      record["isCut"] = true;
    else if (failure.status() == support::ExitStatus::rejected ||
             (failure.status() == support::ExitStatus::usage && run.may_be_wrong))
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
