// Walks and copies that treat every kind of expression alike.
#pragma once

#include "plain/program.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstddef>
#include <cstdint>

namespace pcfc::plain {

using Visitor = llvm::function_ref<void(const Expr*)>;
using Rewriter = llvm::function_ref<const Expr*(const Expr*)>;
using Substitution = llvm::DenseMap<LocalId, const Expr*>;

/// Children come from left to right, so a binder's body is last.
ExprVector children(const Expr* expr);
/// A node like `expr` whose children are `parts`, or `expr` itself if no child differs.
const Expr* with_children(Program& program, const Expr* expr, Exprs parts);
const Expr* map_children(Program& program, const Expr* expr, Rewriter rewriter);
/// The children in tail position, whose value is that of `expr`: the body of a `let`, a split or a
/// seq, and both branches of an `if`. In these nodes, every child but the first is a tail.
ExprVector tails(const Expr* expr);
/// Follows the tail positions of `expr` down, and rewrites the expressions at which they end.
const Expr* map_results(Program& program, const Expr* expr, Rewriter rewriter);

/// An expression as the `let`s and splits that it starts with, and the rest.
struct Prefixed {
  ExprVector prefix;
  const Expr* rest;
};
Prefixed take_prefix(const Expr* expr);

/// What tells two nodes of one kind apart, other than their children and binders: the local, the
/// number, the callee or the operator.
std::uintptr_t identity(const Expr* expr);

/// The locals that this node binds.
llvm::SmallVector<LocalId, 2> binders(const Expr* expr);

/// Visits each node before its children.
void for_each_node(const Expr* expr, Visitor visitor);
/// Rewrites each node after its children.
const Expr* rewrite_bottom_up(Program& program, const Expr* expr, Rewriter rewriter);

/// The number of nodes, or `limit` if there are more.
std::size_t size(const Expr* expr, std::size_t limit = SIZE_MAX);
/// Whether `expr` has fewer than `nodes` nodes. Visits at most that many.
inline bool is_smaller_than(std::size_t nodes, const Expr* expr) {
  return size(expr, nodes) < nodes;
}
bool has_only_atoms(const Expr* expr);
/// Visits `number` if it is a local, or else the locals that are operands of its nested arithmetic.
/// Evaluating `number` is sure to evaluate each of these locals.
void for_each_operand_local(const Expr* number, llvm::function_ref<void(LocalId)> visitor);
bool mentions(const Expr* expr, LocalId local);
std::size_t count_calls(const Expr* expr, FunctionId callee);
/// Whether `left` and `right` are α-equivalent: the same tree, up to the names of bound locals.
bool same(const Expr* left, const Expr* right);

/// Copies `expr` with fresh binders, and replaces free locals as `substitution` says. A replacement
/// is shared among the local's uses, so the replacement must bind no local.
const Expr* substitute(Program& program, const Expr* expr,
                       Substitution substitution = Substitution());
/// Inlines a call: a copy of the body of `function`, under a `let` for each argument.
const Expr* unfold(Program& program, FunctionId function, Exprs arguments);

} // namespace pcfc::plain
