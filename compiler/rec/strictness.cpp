#include "rec/strictness.h"

#include "support/match.h"

namespace pcfc::rec {
namespace {

void mark_needed(const Program& program, EquationId equation, TermId term,
                 llvm::SmallBitVector& needed) {
  const auto mark = [&](TermId part) { mark_needed(program, equation, part, needed); };
  support::match(
      program.terms[term].node, [](const Number&) {},
      [&](Variable variable) {
        if (variable.equation == equation)
          needed.set(variable.index);
      },
      [&](const Call& call) {
        for (const TermId argument : call.arguments)
          mark(argument);
      },
      [&](Binary binary) {
        mark(binary.left);
        mark(binary.right);
      },
      [&](If conditional) {
        mark(conditional.test);
        llvm::SmallBitVector otherwise = needed;
        mark_needed(program, equation, conditional.otherwise, otherwise);
        mark(conditional.zero);
        needed &= otherwise;
      },
      [&](Let let) { mark(let.body); });
}

} // namespace

llvm::SmallBitVector needed_parameters(const Program& program, EquationId equation) {
  llvm::SmallBitVector needed(static_cast<unsigned>(program.equations[equation].parameters.size()));
  mark_needed(program, equation, program.equations[equation].body, needed);
  return needed;
}

} // namespace pcfc::rec
