#include "lrec/program.h"

#include "support/failure.h"
#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::lrec {

TermId Program::add(Node node, support::Span span) {
  const TypeId type = support::match(
      node, [&](Use use) { return variables[use.variable].type; },
      [](Numeral) { return Types::number; }, [](Successor) { return Types::number; },
      [&](Lambda lambda) {
        return types.arrow(variables[lambda.parameter].type, type_of(lambda.body));
      },
      [&](Apply apply) { return types[type_of(apply.function)].right; },
      [&](Pair pair) { return types.tensor(type_of(pair.first), type_of(pair.second)); },
      [&](Rec rec) { return type_of(rec.base); },
      [&](Reference reference) { return type_of(definitions[reference.definition].body); },
      [](Constant) -> TypeId { support::bug("a constant was made without its type"); },
      [&](Branch branch) { return type_of(branch.zero); },
      [&](support::OneOf<LetPair, Copy, Erase, Let> auto binder) { return type_of(binder.body); });
  return terms.add({node, type, span});
}

TermId Program::add_constant(Builtin builtin, TypeId type, support::Span span) {
  return terms.add({Constant{builtin}, type, span});
}

TermId Program::add_call(Builtin builtin, llvm::ArrayRef<TermId> arguments, TypeId result,
                         support::Span span) {
  TermId call = add_constant(builtin, function_type(arguments, result), span);
  for (const TermId argument : arguments)
    call = add(Apply{call, argument}, span);
  return call;
}

TermId Program::add_put(Format format, TermId operand, support::Span span) {
  const Constant put{Builtin::put, formats.add(std::move(format))};
  return add(Apply{terms.add({put, function_type(operand, Types::number), span}), operand}, span);
}

TermId Program::add_strict_let(VariableId variable, TermId value, TermId body, support::Span span) {
  return add_call(Builtin::evaluate, {value, add(Lambda{variable, body}, span)}, type_of(body),
                  span);
}

TypeId Program::function_type(llvm::ArrayRef<TermId> arguments, TypeId result) {
  for (const TermId argument : llvm::reverse(arguments))
    result = types.arrow(type_of(argument), result);
  return result;
}

TermId Program::add_numeral(support::Natural value, support::Span span) {
  return add(Numeral{numerals.add(std::move(value))}, span);
}

} // namespace pcfc::lrec
