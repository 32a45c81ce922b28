#include "driver/repl/session.h"

#include "driver/cli/cli.h"
#include "driver/cli/signals.h"
#include "pcf/needed.h"
#include "pcf/read.h"
#include "pipeline/pipeline.h"
#include "system/fatal.h"
#include "system/system.h"

#include <llvm/ADT/ScopeExit.h>

#include <unistd.h>

#include <iostream>
#include <utility>

namespace pcfc::driver {
namespace {

using support::Diagnostic;
using support::Span;

/// The messages about the text from `start` on, with places that count from there.
std::vector<Diagnostic> messages_from(std::uint32_t start, std::vector<Diagnostic> messages) {
  const auto moved = [&](Span span) -> std::optional<Span> {
    if (span.begin < start)
      return std::nullopt;
    return Span{span.begin - start, span.end - start};
  };
  std::erase_if(messages, [&](const Diagnostic& message) {
    return !moved(message.span) && message.severity != support::Severity::error;
  });
  for (Diagnostic& message : messages) {
    message.span = moved(message.span).value_or(Span{});
    std::erase_if(message.notes,
                  [&](const support::Note& note) { return note.span && !moved(*note.span); });
    for (support::Note& note : message.notes)
      note.span = note.span ? moved(*note.span) : std::nullopt;
  }
  return messages;
}

pcf::TypedProgram read_session(frontend::Compilation& whole) {
  return pcf::read(whole.source, whole.diagnostics,
                   {.total = whole.options.total,
                    .needs_result = false,
                    .integers = whole.options.integers,
                    .strategy = whole.options.strategy.value_or(support::Strategy::name)});
}

/// The text from `next` on, with a separator in the place of each term, since a term may settle the
/// type of an earlier `iszero`.
std::string without_terms(std::string_view text, std::uint32_t next,
                          llvm::ArrayRef<pcf::Item> items) {
  std::string rest;
  for (const pcf::Item& item : items) {
    if (std::holds_alternative<pcf::Result>(item.node)) {
      rest.append(text.substr(next, item.span.begin - next)).append(";");
      next = item.span.end;
    }
  }
  return rest.append(text.substr(next)).append("\n;\n");
}

void print_typed(std::string_view subject, std::string_view type) {
  std::cout << subject << " : " << type << '\n' << std::flush;
}

/// Writes what the item prints, and then any value, on standard output.
int work_out(Question question, frontend::Frontend& item, const CommandLine& line,
             const Console& console) {
  if (question == Question::lrec) {
    system::write_output("-", pipeline::emit(item, frontend::Stage::lrec));
    return 0;
  }
  if (question == Question::explanation) {
    const system::MemoryLimit limit;
    explain::Report report =
        explain::explain(item, {.kind = line.kind,
                                .fuel = line.fuel,
                                .most_bits = line.most_bits.value_or(support::any_bits)});
    // Only the term was asked about, and not the definitions before it.
    std::erase_if(report.explanations, [](const auto& it) { return !it.name.empty(); });
    return write_explanation(line, report, console);
  }
  const bool tracing = question == Question::trace;
  if (!tracing && !line.fuel && !line.most_bits &&
      item.options().engine == frontend::Engine::source)
    return run(item, {}, console);
  const system::MemoryLimit limit;
  support::Stepper stepper({.fuel = line.fuel,
                            .most_bits = line.most_bits.value_or(support::any_bits),
                            .trace = tracing ? &std::cerr : nullptr,
                            .width = terminal_width(STDERR_FILENO)});
  evaluate_saying_where(item, {{}, stepper, std::cout}, console);
  return 0;
}

/// Passes on a child's output as it comes, less its first bytes. The last line end is held back,
/// since a value is followed by its type.
class Relay {
public:
  explicit Relay(std::size_t repeated) : repeated_(repeated) {}

  void operator()(std::string_view text) {
    const std::size_t skipped = std::min(repeated_, text.size());
    repeated_ -= skipped;
    text.remove_prefix(skipped);
    if (text.empty())
      return;
    written_ += text.size();
    end_line("");
    has_open_line_ = text.ends_with('\n');
    std::cout << text.substr(0, text.size() - (has_open_line_ ? 1 : 0)) << std::flush;
  }

  void end_line(std::string_view suffix) {
    if (std::exchange(has_open_line_, false))
      std::cout << suffix << '\n' << std::flush;
  }

  [[nodiscard]] std::size_t written() const { return written_; }

private:
  std::size_t repeated_;
  std::size_t written_ = 0;
  bool has_open_line_ = false;
};

} // namespace

void Session::start(std::vector<support::SourceFile> preludes) {
  preludes_ = std::move(preludes);
  frontend::Compilation whole{{preludes_, support::SourceFile("<repl>", "")}, line_.options};
  const pcf::TypedProgram program = [&] {
    const auto report = llvm::make_scope_exit([&] { console_.flush(whole); });
    return read_session(whole);
  }();
  for (std::size_t index = 0; index < program.syntax.items.size(); ++index)
    if (!define(Question::value, whole, program, index))
      throw support::Rejected();
}

std::uint32_t Session::input_start(const frontend::Compilation& whole) const {
  return whole.source.program().span.begin + static_cast<std::uint32_t>(definitions_.size());
}

void Session::enter(const support::SourceFile& input, Question question) {
  const support::SourceFile entered(input.name(), definitions_ + std::string(input.text()));
  frontend::Compilation whole{{preludes_, entered}, line_.options};
  const pcf::TypedProgram program = check(whole, input);
  const llvm::ArrayRef<pcf::Item> items = program.syntax.items;
  const std::vector<pcf::Signature> all = pcf::signatures(program, pcf::Unknowns::as_letters);
  const std::size_t earlier = printed_.size();
  if (question == Question::explanation &&
      (items.empty() || !std::holds_alternative<pcf::Result>(items.back().node)))
    throw support::Failure(support::ExitStatus::usage,
                           ":explain needs a term\nfor a definition, write `let f = … in f`");

  std::size_t index = earlier;
  auto signature =
      llvm::find_if(all, [&](const auto& it) { return it.item.begin >= input_start(whole); });
  for (; index < items.size(); ++index) {
    const bool is_term = std::holds_alternative<pcf::Result>(items[index].node);
    if (!is_term && !define(question, whole, program, index))
      break;
    for (; signature != all.end() && signature->item == items[index].span; ++signature) {
      if (interrupted_)
        continue;
      if (!is_term)
        print_typed(signature->name, signature->type);
      else if (question == Question::type)
        print_typed(whole.source.text(signature->item), signature->type);
      else
        run_item(question, whole, program, index, signature->type);
    }
  }

  if (question != Question::value) {
    printed_.resize(earlier);
    return;
  }
  const std::size_t end = index < items.size() ? items[index].span.begin : std::string_view::npos;
  definitions_ = without_terms(whole.source.text().substr(0, end),
                               whole.source.program().span.begin, items.take_front(index));
}

void Session::compare(const support::SourceFile& left, const support::SourceFile& right) const {
  const support::SourceFile definitions("<repl>", definitions_);
  const auto in_child = [&] {
    return console_.attempt([&] {
      return write_comparison(line_, {preludes_, definitions, {&left, 1}},
                              {preludes_, definitions, {&right, 1}}, console_);
    });
  };
  run_in_child(
      in_child, STDOUT_FILENO, [](std::string_view text) { std::cout << text << std::flush; },
      interrupted_);
}

/// A strict definition runs at once. Returns whether it is to be kept.
bool Session::define(Question question, frontend::Compilation& whole,
                     const pcf::TypedProgram& program, std::size_t index) {
  std::optional<std::size_t> printed = 0;
  if (whole.options.strategy == support::Strategy::strict && question == Question::value &&
      !program.syntax.is_value(std::get<pcf::BindingId>(program.syntax.items[index].node)))
    printed = run_item(question, whole, program, index, "");
  if (printed)
    printed_.push_back(*printed);
  return printed.has_value();
}

pcf::TypedProgram Session::check(frontend::Compilation& whole,
                                 const support::SourceFile& input) const {
  const auto report = llvm::make_scope_exit([&] {
    console_.report(messages_from(input_start(whole), std::exchange(whole.diagnostics, {}).all()),
                    input);
  });
  return read_session(whole);
}

/// Returns the bytes that the item wrote, unless it failed. `type` is empty for a definition.
std::optional<std::size_t> Session::run_item(Question question, frontend::Compilation& whole,
                                             const pcf::TypedProgram& program, std::size_t index,
                                             const std::string& type) const {
  // A term is shown as it would be entered now, so a definition that hides a name counts too.
  const bool shows_terms = question == Question::trace || question == Question::explanation;
  const bool is_listing = question == Question::lrec || question == Question::explanation;
  std::vector<pcf::Item> needed = items_needed(program.syntax, index, shows_terms);
  std::size_t repeated = 0;
  auto next = needed.begin();
  auto printed = printed_.begin();
  for (const pcf::Item& item : llvm::ArrayRef(program.syntax.items).take_front(index)) {
    const std::size_t bytes = std::holds_alternative<pcf::BindingId>(item.node) ? *printed++ : 0;
    if (item.span == next->span) {
      repeated += bytes;
      ++next;
    }
  }

  const auto in_child = [&] {
    return console_.attempt([&] {
      blame_crashes_on(&whole.timer);
      const auto finish = llvm::make_scope_exit([&] {
        console_.flush(whole);
        if (line_.time_passes)
          print_times(whole.timer);
      });
      if (line_.verbose)
        whole.timer = logging_timer(console_.style());
      pcf::TypedProgram alone = program;
      alone.syntax.items = std::move(needed);
      alone.syntax.takes_arguments = is_listing;
      return work_out(question, *adapt_pcf(whole, std::move(alone)), line_, console_);
    });
  };
  Relay relay(is_listing ? 0 : repeated);
  const int status = run_in_child(in_child, STDOUT_FILENO, relay, interrupted_);
  relay.end_line(status != 0 || type.empty() || is_listing ? "" : " : " + type);
  return status == 0 ? std::optional(relay.written()) : std::nullopt;
}

} // namespace pcfc::driver
