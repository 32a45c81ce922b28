// Y without a cycle in the heap, by the rule Y f = f (Y f).
#pragma once

#include "plain/program.h"

namespace pcfc::plain {

/// Adds the function `fix f = f (fix f)`, and gives the call `fix functional`.
inline const Expr* unrolled_fixpoint(Program& program, const Expr* functional, support::Span span) {
  const LocalId f = program.add_local({"f", span});
  const FunctionId fix = program.functions.add({{"fix", span}, {f}});
  const Expr* const use = program.use(f);
  program.functions[fix].body = program.make(Apply{use, program.make(Call{fix, use}, span)}, span);
  return program.make(Call{fix, functional}, span);
}

} // namespace pcfc::plain
