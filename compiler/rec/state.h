// The state of REC's engine. A term and its environment stand for the closed term that the
// chapter's rules would get by substitution.
#pragma once

#include "pcf/engine/heap.h"
#include "rec/syntax.h"

#include <cstddef>
#include <deque>
#include <memory>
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
/// A call whose body has not been entered yet. By value, so many arguments have been evaluated.
struct Entry {
  Environment activation;
  std::size_t evaluated = 0;
};
using Computation = std::variant<support::Integer, Code, Entry>;

/// The arguments of a call.
struct Activation : pcf::Cell {
  EquationId equation;
  std::vector<Computation> arguments;
  Environment outer;
};

/// The activation of `equation`, or null if there is none.
inline const Environment& find_activation(const Environment& environment, EquationId equation) {
  const Environment* activation = &environment;
  while (*activation && (*activation)->equation != equation)
    activation = &(*activation)->outer;
  return *activation;
}

// Each frame is named for the value that it waits for.
/// Of the If or Binary `code`.
struct FirstOperand {
  Code code;
};
struct SecondOperand {
  Operator op;
  support::Integer left;
};
/// By value, before the call; by need, on its first use.
struct Argument {
  Environment activation;
  std::size_t index;
};
using Frame = std::variant<FirstOperand, SecondOperand, Argument>;

/// What a transition of the engine starts from. A head that is a number goes to the last frame.
struct State {
  Computation head;
  std::deque<Frame> stack;
};

} // namespace pcfc::rec
