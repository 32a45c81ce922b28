// The arguments of the calls in progress. A term and its environment stand for the closed term
// that the chapter's rules would get by substitution.
#pragma once

#include "pcf/heap.h"
#include "rec/syntax.h"

#include <cstddef>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace pcfc::rec {

struct Activation;
/// Has an activation for each equation that the term stands in, from the innermost out.
using Environment = std::shared_ptr<Activation>;

struct Code {
  TermId term;
  Environment environment;
};
using Computation = std::variant<support::Integer, Code>;

struct Activation : pcf::Cell {
  EquationId equation;
  std::vector<Computation> arguments;
  Environment outer;
};

/// The activation of `equation`, or null if that names none.
const Environment& find_activation(const Environment& environment, EquationId equation);

/// The closed term, for a trace. It stops soon after `room` bytes.
std::string read_back(const Program& program, const Computation& computation, std::size_t room);

/// The same for the call that `activation` is.
std::string read_back_call(const Program& program, const Activation& activation, std::size_t room);

} // namespace pcfc::rec
