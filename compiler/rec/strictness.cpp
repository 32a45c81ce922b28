#include "rec/strictness.h"

#include "support/match.h"

#include <llvm/ADT/SmallBitVector.h>

#include <utility>

namespace pcfc::rec {
namespace {

using Parameters = llvm::SmallBitVector;

class Strictness {
public:
  Strictness(const Program& program, support::Strategy strategy);

  [[nodiscard]] bool is_strict(EquationId id) const { return needed_[id].all(); }

private:
  void solve(const Group& group);
  void mark(EquationId equation, TermId term, Parameters& needed) const;

  const Program& program_;
  support::Strategy strategy_;
  /// The parameters that each body is sure to evaluate. None until its group is solved.
  support::IdVector<EquationId, Parameters> needed_;
};

Strictness::Strictness(const Program& program, support::Strategy strategy)
    : program_(program), strategy_(strategy) {
  for (const Equation& equation : program.equations)
    needed_.add(Parameters(static_cast<unsigned>(equation.parameters.size())));
  for (const Declaration& declaration : program.declarations)
    for (const Group& group : declaration.groups)
      solve(group);
}

/// The greatest fixed point. A group that does not settle soon counts as needing nothing.
void Strictness::solve(const Group& group) {
  constexpr int most_rounds = 8;
  for (const EquationId id : group.equations)
    needed_[id].set();
  for (int round = 0; round < most_rounds; ++round) {
    bool settled = true;
    for (const EquationId id : group.equations) {
      Parameters needed(static_cast<unsigned>(needed_[id].size()));
      mark(id, program_.equations[id].body, needed);
      settled = std::exchange(needed_[id], needed) == needed && settled;
    }
    if (settled)
      return;
  }
  for (const EquationId id : group.equations)
    needed_[id].reset();
}

void Strictness::mark(EquationId equation, TermId term, Parameters& needed) const {
  support::match(
      program_.terms[term].node, [](const Number&) {},
      [&](Variable variable) {
        if (variable.equation == equation)
          needed.set(variable.index);
      },
      [&](const Call& call) {
        for (unsigned index = 0; index < call.arguments.size(); ++index)
          if (strategy_ == support::Strategy::value || needed_[call.equation].test(index))
            mark(equation, call.arguments[index], needed);
      },
      [&](Binary binary) {
        mark(equation, binary.left, needed);
        mark(equation, binary.right, needed);
      },
      [&](If conditional) {
        mark(equation, conditional.test, needed);
        Parameters otherwise = needed;
        mark(equation, conditional.otherwise, otherwise);
        mark(equation, conditional.zero, needed);
        needed &= otherwise;
      },
      [&](Let let) { mark(equation, let.body, needed); });
}

} // namespace

support::IdVector<EquationId, bool> find_strict(const Program& program,
                                                support::Strategy strategy) {
  const Strictness strictness(program, strategy);
  support::IdVector<EquationId, bool> strict;
  for (const EquationId id : program.equations.ids())
    strict.add(strictness.is_strict(id));
  return strict;
}

} // namespace pcfc::rec
