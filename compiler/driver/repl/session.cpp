#include "driver/repl/session.h"

#include "driver/cli/child.h"
#include "driver/cli/log.h"
#include "driver/cli/run.h"
#include "driver/cli/signals.h"
#include "driver/pipeline.h"
#include "driver/repl/term_frontend.h"
#include "frontend/engines.h"
#include "pcf/read.h"
#include "support/output.h"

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

/// The text with a separator in the place of each term, since a term may settle the type of an
/// earlier `iszero`.
std::string without_terms(std::string_view text, const pcf::Program& program) {
  std::string rest;
  std::uint32_t next = 0;
  for (const pcf::Item& item : program.items) {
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

/// Writes the answer on standard output, with any value on the first line.
int work_out(Question question, TermFrontend& term, std::optional<std::uint64_t> fuel,
             const Console& console) {
  if (question == Question::lrec) {
    support::write_output("-", emit(term, frontend::Stage::lrec));
    return 0;
  }
  const bool tracing = question == Question::trace;
  const frontend::Options& options = term.options();
  if (!tracing && !fuel && options.engine == frontend::Engine::source &&
      options.strategy != support::Strategy::value) {
    term.leave_functions_unapplied();
    return run(term, {}, console);
  }
  limit_memory();
  support::Stepper stepper(
      {.fuel = fuel, .trace = tracing ? &std::cerr : nullptr, .width = trace_width()});
  evaluate(term, {{}, stepper, std::cout});
  return 0;
}

} // namespace

void Session::enter(const support::SourceFile& input, Question question) {
  frontend::Compilation whole{{input.name(), definitions_ + std::string(input.text())},
                              line_.options};
  const std::size_t start = definitions_.size();
  const pcf::TypedProgram program = check(whole, input);
  if (question == Question::value)
    definitions_ = without_terms(whole.source.text(), program.syntax);

  for (const pcf::Signature& signature : pcf::signatures(program, pcf::Unknowns::as_letters)) {
    if (signature.item.begin < start || interrupted_)
      continue;
    if (signature.name != "-")
      print_typed(signature.name, signature.type);
    else if (question == Question::type)
      print_typed(whole.source.text(signature.item), signature.type);
    else
      answer(question, whole, program, signature);
  }
}

pcf::TypedProgram Session::check(frontend::Compilation& whole,
                                 const support::SourceFile& input) const {
  const auto report = llvm::make_scope_exit([&] {
    const auto start = static_cast<std::uint32_t>(definitions_.size());
    console_.report(messages_from(start, std::exchange(whole.diagnostics, {}).all()), input);
  });
  return pcf::read(whole.source, whole.diagnostics,
                   {.total = whole.options.total, .needs_result = false});
}

void Session::answer(Question question, frontend::Compilation& whole,
                     const pcf::TypedProgram& program, const pcf::Signature& term) const {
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
      TermFrontend frontend(whole, program, term.item);
      return work_out(question, frontend, line_.fuel, console_);
    });
  };
  const auto [status, output] = run_in_child(in_child, STDOUT_FILENO, interrupted_);
  if (status != 0)
    return;
  if (question == Question::lrec)
    std::cout << output << std::flush;
  else
    print_typed(output.substr(0, output.find('\n')), term.type);
}

} // namespace pcfc::driver
