#include "plain/analysis/operands.h"

#include "support/match.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::plain {

llvm::SmallVector<Operand, 4> operands(const Program& program, const Flow& flow, const Expr* expr,
                                       Claims claims) {
  using Operands = llvm::SmallVector<Operand, 4>;
  const auto strict = [](const Expr* child) { return Operand{child, true}; };
  return support::match(
      expr->node,
      [&](const Call& call) {
        Operands all;
        for (const auto [argument, parameter] :
             llvm::zip(call.arguments, program.functions[call.callee].parameters))
          all.push_back({argument, !program.is_closure(expr) && claims.is_strict_local(parameter)});
        return all;
      },
      [&](const Apply& apply) {
        Operands all{strict(apply.function)};
        // One call takes as many arguments as its class's arity, and its result takes the rest.
        ClassId type = flow.of(apply.function);
        for (Exprs rest = apply.arguments; !rest.empty();) {
          const unsigned arity = flow[type].arity;
          for (unsigned position = 0; position < arity; ++position)
            all.push_back({rest[position], claims.is_strict_slot(type, position)});
          rest = rest.drop_front(arity);
          type = flow.after(type, arity);
        }
        return all;
      },
      [&](const Pair& pair) {
        return Operands{{pair.first, claims.is_strict_slot(flow.of(expr), 0)},
                        {pair.second, claims.is_strict_slot(flow.of(expr), 1)}};
      },
      [&](const Let& let) { return Operands{{let.value, claims.is_strict_local(let.local)}}; },
      [&](support::OneOf<Split, Seq> auto node) { return Operands{strict(node.subject)}; },
      [&](const If& branch) { return Operands{strict(branch.test)}; },
      [&](const Arithmetic& node) { return Operands{strict(node.left), strict(node.right)}; },
      [&](const Put& put) { return Operands{strict(put.operand)}; },
      [&](const Knot& knot) { return Operands{strict(knot.functional)}; },
      [](const LazyNumber& node) {
        return Operands{{node.operand, node.op != LazyOperator::successor}};
      },
      [](support::OneOf<Local, Number, Diverge> auto) { return Operands(); });
}

} // namespace pcfc::plain
