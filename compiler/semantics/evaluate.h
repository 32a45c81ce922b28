// Runs a program on one of the reference engines of L_rec.
#pragma once

#include "lrec/program.h"
#include "semantics/engines.h"
#include "semantics/load.h"
#include "support/natural.h"
#include "support/stepper.h"

#include <cstdint>
#include <iosfwd>
#include <span>
#include <string>

namespace pcfc::semantics {

enum class Engine : std::uint8_t {
  machine, ///< Table 6 of "Linear Recursion": by name, by value or by need.
  natural, ///< Table 5: by name or by value.
  reduce,  ///< Tables 1 and 4, leftmost and outermost first, which counts as by name.
};

struct Options {
  Engine engine = Engine::machine;
  support::Strategy strategy = support::Strategy::name;
};

/// A result, with its annotation.
struct LoadedResult {
  Term term;
  lrec::TypeId type;
};

/// The last result is applied to `arguments`. See Loader for the rest.
std::vector<LoadedResult> load_results(const lrec::Program& program, Definitions definitions,
                                       std::span<const support::Natural> arguments,
                                       std::ostream& out);

/// Sees each start of the engine: the line so far, and how many S are around the term to be run.
using StartWatcher =
    llvm::function_ref<void(std::string_view line, const support::Natural& successors)>;

/// Evaluates all that is printed of a result, and gives its line. `watcher` is for the machine.
std::string run_result(const lrec::Program& program, LoadedResult result, Options options,
                       support::Stepper& stepper, TransitionWatcher watcher = nullptr,
                       StartWatcher on_start = nullptr);

/// Expands the program's derived forms, then writes each result on a line of its own and flushes.
/// The last result is applied to `arguments`: one for each of its scalar parameters, or none.
/// Throws a `usage` Failure if the engine lacks the strategy, and an `exhausted` one if it runs
/// out of stack or fuel.
void evaluate(lrec::Program program, Options options, std::span<const support::Natural> arguments,
              support::Stepper& stepper, std::ostream& out);

} // namespace pcfc::semantics
