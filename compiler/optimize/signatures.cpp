#include "optimize/signatures.h"

#include "plain/traverse.h"

namespace pcfc::optimize {

FunctionId derive(Program& program, FunctionId original, llvm::ArrayRef<LocalId> parameters,
                  Exprs arguments) {
  Function derived = program.functions[original];
  derived.parameters.assign(parameters.begin(), parameters.end());
  if (parameters.empty())
    derived.parameters.push_back(program.add_local({"_", derived.label.span}));
  const std::size_t arity = program.arity(original);
  derived.body = program.apply(unfold(program, original, arguments.take_front(arity)),
                               arguments.drop_front(arity), derived.label.span);
  return program.functions.add(derived);
}

FunctionId with_more_parameters(Program& program, FunctionId original, std::size_t count) {
  llvm::SmallVector<LocalId> parameters;
  for (const LocalId parameter : program.functions[original].parameters)
    parameters.push_back(program.rename(parameter));
  while (count-- > 0)
    parameters.push_back(program.add_local({"x", program.functions[original].label.span}));
  return derive(program, original, parameters, program.uses(parameters));
}

const Expr* call_derived(Program& program, FunctionId derived, Exprs arguments, bool is_full,
                         support::Span span) {
  if (is_full && arguments.empty())
    return program.make(Call{derived, program.number(0, span)}, span);
  return program.make(Call{derived, arguments}, span);
}

void redirect_calls(
    Program& program, const CallGraph& graph,
    const llvm::DenseMap<FunctionId, FunctionId>& replacements,
    llvm::function_ref<const Expr*(const Expr* call, FunctionId replacement)> rewrite) {
  for (const FunctionId function : graph.order()) {
    const FunctionId replaced = replacements.lookup(function);
    const FunctionId current = replaced.valid() ? replaced : function;
    program.functions[current].body =
        rewrite_bottom_up(program, program.functions[current].body, [&](const Expr* expr) {
          const auto* const call = expr->as<Call>();
          const FunctionId callee =
              call != nullptr ? replacements.lookup(call->callee) : FunctionId();
          return callee.valid() ? rewrite(expr, callee) : expr;
        });
  }
}

} // namespace pcfc::optimize
