// Unloading: the states of REC's engine as terms. Each is valid source after the equations.
#pragma once

#include "rec/state.h"
#include "support/stepper.h"

#include <cstddef>
#include <string>
#include <vector>

namespace pcfc::rec {

class Unloader {
public:
  explicit Unloader(const Program& program);

  /// For a trace. It leaves out local equations, and stops soon after `room` bytes.
  [[nodiscard]] std::string excerpt(const Computation& computation, std::size_t room) const;
  /// The head, inside the frames from number `outermost` on, counted from the bottom of the stack.
  /// Not for a run by need. Throws an `exhausted` Failure if the term is too large.
  [[nodiscard]] support::ShownTerm whole(const State& state, std::size_t outermost) const;

private:
  class Writer;
  struct Names {
    std::string function;
    std::vector<std::string> parameters;
  };

  const Program& program_;
  /// A local name that is also an equation's gets a prime, so that nothing can be captured.
  support::IdVector<EquationId, Names> names_;
};

} // namespace pcfc::rec
