// The explanations that each language has.
#pragma once

#include "explain/explain.h"
#include "explain/recorders.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <sstream>

namespace pcfc::explain {

constexpr std::uint64_t usual_fuel = 10'000;
constexpr std::size_t usual_megabytes = 20;

/// What the runs of one program's results share.
class Runs {
public:
  Runs(frontend::Frontend& source, const Request& asked)
      : program(source), request(asked),
        stepper({.fuel = asked.fuel.value_or(usual_fuel), .interrupted = asked.interrupted}) {}

  /// For the terms of one result.
  [[nodiscard]] Room room() const { return request.fuel ? Room() : Room(usual_megabytes); }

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
};

using Explanations = std::vector<Explanation>;

/// Each takes `steps` and `value`, and the first two take `calls`.
Explanations explain_runs(const pcf::TypedProgram& program, Runs& runs);
Explanations explain_runs(const rec::Program& program, Runs& runs);
Explanations explain_runs(const lrec::Program& program, Runs& runs);

/// Throws an `exhausted` Failure if the type's printer has had to cut it short.
std::string whole_type(std::string text);

Explanations explain_types(const pcf::TypedProgram& program);
/// `source` has been accepted as L_rec.
Explanations explain_lrec_types(const support::SourceFile& source);

/// For any language that has a translation to L_rec.
Explanations explain_cost(Runs& runs);

} // namespace pcfc::explain
