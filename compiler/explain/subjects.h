// The explanations that each language has.
#pragma once

#include "explain/explain.h"
#include "explain/recorders.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <sstream>

namespace pcfc::explain {

constexpr std::uint64_t usual_fuel = 10'000;
constexpr std::size_t usual_bytes = 20'000'000;

/// What the runs of one program's results share.
class Runs {
public:
  Runs(frontend::Frontend& source, const Request& asked)
      : program(source), request(asked), stepper({.fuel = asked.fuel.value_or(usual_fuel),
                                                  .most_bits = asked.most_bits,
                                                  .interrupted = asked.interrupted}) {}

  /// To be asked once for each result or definition.
  Room& room();

  /// Calls `run` with full fuel. Gives the reason if it was cut short, and else an empty string.
  std::string attempt(llvm::function_ref<void()> run);
  /// What the program has printed since the last call.
  std::string take_output();
  /// The arguments that were asked for, if any, as numbers for the program's L_rec.
  std::vector<support::Natural> arguments_for(const lrec::Program& translation);

  frontend::Frontend& program;
  const Request& request;
  support::Stepper stepper;
  std::ostringstream out;

private:
  Room room_{request.bytes.value_or(SIZE_MAX)};
};

using Explanations = std::vector<Explanation>;

/// Each takes `steps` and `value`, and the first two take `calls`.
Explanations explain_runs(const pcf::TypedProgram& program, Runs& runs);
Explanations explain_runs(const rec::Program& program, Runs& runs);
Explanations explain_runs(const lrec::Program& program, Runs& runs);

/// Throws an `exhausted` Failure if the type's printer has had to cut it short.
std::string whole_type(std::string text);

/// The explanation whose one tree is in `trees`. If there was no room even for that, throws an
/// `exhausted` Failure with `stop`.
Explanation typing_of(std::list<Tree> trees, std::string stop);

Explanations explain_types(pcf::TypedProgram program, Runs& runs);
Explanations explain_lrec_types(Runs& runs);

/// For any language that has a translation to L_rec.
Explanations explain_cost(Runs& runs);

} // namespace pcfc::explain
