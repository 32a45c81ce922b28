// Which functions need not force their parameters under call by value.
#include "rec/rec.h"

#include "support/match.h"

#include <llvm/ADT/SmallBitVector.h>

namespace pcfc::rec {
namespace {

using Parameters = llvm::SmallBitVector;

void mark(const Program& program, EquationId equation, TermId term, Parameters& needed) {
  support::match(
      program.terms[term].node, [](const Number&) {},
      [&](Variable variable) {
        if (variable.equation == equation)
          needed.set(variable.index);
      },
      [&](const Call& call) {
        for (const TermId argument : call.arguments)
          mark(program, equation, argument, needed);
      },
      [&](Binary binary) {
        mark(program, equation, binary.left, needed);
        mark(program, equation, binary.right, needed);
      },
      [&](If conditional) {
        mark(program, equation, conditional.test, needed);
        Parameters otherwise = needed;
        mark(program, equation, conditional.otherwise, otherwise);
        mark(program, equation, conditional.zero, needed);
        needed &= otherwise;
      },
      [&](Let let) { mark(program, equation, let.body, needed); });
}

} // namespace

bool evaluates_all_parameters(const Program& program, EquationId equation) {
  Parameters needed(static_cast<unsigned>(program.equations[equation].parameters.size()));
  mark(program, equation, program.equations[equation].body, needed);
  return needed.all();
}

} // namespace pcfc::rec
