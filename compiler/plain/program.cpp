#include "plain/program.h"

#include <algorithm>

namespace pcfc::plain {

Label Program::label(llvm::StringRef name, support::Span span) {
  return {name.copy(arena_), span};
}

const Expr* Program::make(Node node, support::Span span) {
  if (auto* const call = std::get_if<Call>(&node))
    call->arguments = call->arguments.empty() ? Exprs() : call->arguments.copy(arena_);
  else if (auto* const apply = std::get_if<Apply>(&node))
    apply->arguments = apply->arguments.copy(arena_);
  return new (arena_.Allocate<Expr>()) Expr{node, span};
}

ExprVector Program::uses(llvm::ArrayRef<LocalId> list) {
  ExprVector result;
  for (const LocalId local : list)
    result.push_back(use(local));
  return result;
}

const Expr* Program::number(const support::Natural& value, support::Span span) {
  return make(Number{&*numbers_.insert(value).first}, span);
}

const Expr* Program::apply(const Expr* function, Exprs arguments, support::Span span) {
  if (arguments.empty())
    return function;
  if (const auto* const inner = function->as<Apply>()) {
    ExprVector all(inner->arguments);
    all.append(arguments.begin(), arguments.end());
    return make(Apply{inner->function, all}, span);
  }
  if (!is_closure(function))
    return make(Apply{function, arguments}, span);
  const Call call = *function->as<Call>();
  const Exprs taken = arguments.take_front(arity(call.callee) - call.arguments.size());
  ExprVector all(call.arguments);
  all.append(taken.begin(), taken.end());
  return apply(make(Call{call.callee, all}, span), arguments.drop_front(taken.size()), span);
}

} // namespace pcfc::plain
