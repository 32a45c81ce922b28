#include "driver/cli/cli.h"
#include "driver/cli/console.h"
#include "driver/cli/signals.h"
#include "driver/command_line.h"
#include "driver/native.h"
#include "frontend/engines.h"
#include "lsp/server.h"
#include "page/page.h"
#include "pipeline/pipeline.h"
#include "system/fatal.h"
#include "system/system.h"

#include <fmt/format.h>
#include <llvm/ADT/ScopeExit.h>

#include <unistd.h>

#include <csignal>
#include <iostream>

namespace pcfc::driver {
namespace {

std::vector<support::SourceFile> load_preludes(const CommandLine& line) {
  std::vector<support::SourceFile> preludes;
  preludes.reserve(line.preludes.size());
  for (const std::string& path : line.preludes)
    preludes.push_back(system::load_source(path));
  return preludes;
}

std::vector<support::SourceFile> load_terms(const CommandLine& line) {
  std::vector<support::SourceFile> terms;
  terms.reserve(line.results.size());
  for (const std::string& term : line.results)
    terms.push_back(support::decode_source(fmt::format("<-e {}>", terms.size() + 1), term));
  return terms;
}

support::SourceFile load_program(const CommandLine& line) {
  const std::vector<support::SourceFile> preludes = load_preludes(line);
  const std::vector<support::SourceFile> terms = load_terms(line);
  return {preludes, system::load_source(line.file), terms};
}

std::string write_stage(const CommandLine& line, frontend::Stage stage,
                        frontend::Frontend& program) {
  const pipeline::CodeGenerator generate = code_generator(program, stage);
  if (stage != frontend::Stage::html)
    return pipeline::emit(program, stage, generate);
  support::SourceFile& source = program.compilation().source;
  source.set_listed_whole(true);
  const auto restore = llvm::make_scope_exit([&] { source.set_listed_whole(false); });
  return page::write(program, {line.arguments, line.fuel.value_or(page::usual_steps)}, generate);
}

int perform(const CommandLine& line, frontend::Frontend& program, support::Stepper& stepper,
            const std::atomic<bool>* interrupted, const Console& console) {
  // Warnings come first, since a program may never end.
  console.flush(program.compilation());
  if (line.keep_going)
    check_can_keep_going(program);
  if (line.command == Command::run)
    return run(program, line.arguments, console);
  const system::MemoryLimit limit;
  if (line.command == Command::explain)
    return write_explanation(
        line,
        explain::explain(program, {line.kind, line.arguments, line.fuel,
                                   line.most_bits.value_or(support::any_bits), interrupted}),
        console);
  if (line.command == Command::check)
    system::write_output("-", program.check());
  else if (line.command == Command::eval)
    evaluate_saying_where(program, {line.arguments, stepper, std::cout}, console);
  else if (const std::string path = output_path(line); line.stage)
    system::write_output(path, write_stage(line, *line.stage, program));
  else
    build(program, path);
  return 0;
}

int process_file(const CommandLine& line, frontend::Style style) {
  const Console console(style);
  frontend::Compilation compilation{load_program(line), line.options};
  if (line.verbose)
    compilation.timer = logging_timer(style);
  // After Ctrl-C, an engine says where it was.
  const bool runs_engine = line.command == Command::eval || line.command == Command::explain;
  const std::atomic<bool>* const interrupted = runs_engine ? &catch_interrupts(true) : nullptr;
  bool has_stopped = false;
  const auto report_stop = [&](const support::Stepper& stopped, const std::string& reason) {
    has_stopped = true;
    console.report_error(reason + frontend::where_stopped(stopped, compilation.source));
  };
  support::Stepper::Options stepping{.fuel = line.fuel,
                                     .most_bits = line.most_bits.value_or(support::any_bits),
                                     .trace = line.trace ? &std::cerr : nullptr,
                                     .width = terminal_width(STDERR_FILENO),
                                     .interrupted = interrupted};
  if (line.keep_going)
    stepping.on_stop = report_stop;
  support::Stepper stepper(stepping);

  const int status = console.attempt([&] {
    blame_crashes_on(&compilation.timer);
    const auto finish = llvm::make_scope_exit([&] {
      blame_crashes_on(nullptr);
      console.flush(compilation);
    });
    const auto program = [&] {
      const system::MemoryLimit limit;
      return read(compilation);
    }();
    const int outcome = perform(line, *program, stepper, interrupted, console);
    return has_stopped ? static_cast<int>(support::ExitStatus::exhausted) : outcome;
  });

  if (line.time_passes)
    print_times(compilation.timer);
  if (line.steps && (status == 0 || status == static_cast<int>(support::ExitStatus::exhausted)))
    std::cerr << "steps: " << stepper.all_steps() << '\n';
  if (interrupted != nullptr && *interrupted)
    std::raise(SIGINT);
  return status;
}

int obey(const CommandLine& line, frontend::Style style) {
  switch (line.command) {
  case Command::inform: system::write_output("-", line.information); return 0;
  case Command::repl: return repl(line, load_preludes(line), Console(style));
  case Command::compare:
    return compare_files(line, load_preludes(line), load_terms(line), Console(style));
  case Command::lsp: return lsp::serve(line.options, load_preludes(line));
  default: return process_file(line, style);
  }
}

} // namespace
} // namespace pcfc::driver

int main(int argc, char** argv) {
  using namespace pcfc::driver;
  pcfc::system::settle_inheritance();
  const std::vector<std::string> words(argv + 1, argv + argc);
  const auto style = choose_style(words);
  report_crashes(style);
  // A run must stop when its results cannot be written, and the error must not try them again.
  std::cout.exceptions(std::ios::badbit);
  std::cerr.tie(nullptr);
  return Console(style).attempt([&] {
    int status = 0;
    pcfc::system::run_on_deep_stack([&] { status = obey(parse_command_line(words), style); });
    return status;
  });
}
