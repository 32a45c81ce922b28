// What the command line and the REPL tell of a run on a reference engine.
#include "driver/cli/cli.h"

#include "frontend/engines.h"
#include "system/system.h"

#include <unistd.h>

namespace pcfc::driver {

int write_explanation(const CommandLine& line, const explain::Report& report,
                      const Console& console) {
  system::write_output(
      output_path(line),
      render(report, line.format, {terminal_width(STDOUT_FILENO), line.colours_output}));
  for (const explain::Explanation& explanation : report.explanations)
    if (!explanation.stop.empty()) {
      console.report_error(explanation.stop);
      return static_cast<int>(support::ExitStatus::exhausted);
    }
  return 0;
}

void evaluate_saying_where(frontend::Frontend& program, const frontend::Evaluation& evaluation,
                           const Console& console) {
  try {
    evaluate(program, evaluation);
  } catch (const support::Failure& failure) {
    // Scripts have been promised that plain text has just one line for running out of fuel.
    const bool is_one_line = evaluation.stepper.is_out_of_fuel() &&
                             console.style() == frontend::Style::plain &&
                             isatty(STDERR_FILENO) == 0;
    if (failure.status() != support::ExitStatus::exhausted || is_one_line)
      throw;
    throw support::Failure(
        failure.status(),
        failure.what() + frontend::where_stopped(evaluation.stepper, program.compilation().source));
  }
}

void check_can_keep_going(const frontend::Frontend& program) {
  if (program.compilation().language() > frontend::Language::rec)
    throw support::Failure(support::ExitStatus::usage,
                           "--keep-going applies only to .pcf, .lrec and .rec programs");
  if (program.strategy() == support::Strategy::strict &&
      program.options().engine != frontend::Engine::source)
    throw support::Failure(support::ExitStatus::usage,
                           "--keep-going needs the source engine for a strict program\n"
                           "its translation to L_rec joins its results into one");
}

} // namespace pcfc::driver
