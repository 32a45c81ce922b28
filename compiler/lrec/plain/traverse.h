// Walks and copies that treat every kind of expression alike.
#pragma once

#include "lrec/plain/program.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstddef>
#include <cstdint>

namespace pcfc::lrec::plain {

using Visitor = llvm::function_ref<void(const Expr*)>;
using Rewriter = llvm::function_ref<const Expr*(const Expr*)>;
using Substitution = llvm::DenseMap<LocalId, const Expr*>;

/// Children come from left to right, so a binder's body is last.
ExprVector children(const Expr* expr);
/// `expr` itself if the children are those it has.
const Expr* with_children(Program& program, const Expr* expr, Exprs replacements);
const Expr* map_children(Program& program, const Expr* expr, Rewriter rewriter);
/// The locals that this node binds.
llvm::SmallVector<LocalId, 2> binders(const Expr* expr);

/// Visits each node before its children.
void for_each_node(const Expr* expr, Visitor visitor);
/// Rewrites each node after its children.
const Expr* rewrite_bottom_up(Program& program, const Expr* expr, Rewriter rewriter);

/// The number of nodes, or `limit` if there are more.
std::size_t size(const Expr* expr, std::size_t limit = SIZE_MAX);
bool mentions(const Expr* expr, LocalId local);
std::size_t count_calls(const Expr* expr, FunctionId callee);
/// Whether they are the same tree, up to the names of bound locals.
bool same(const Expr* left, const Expr* right);

/// A copy with new binders. What is put in for a local must bind nothing.
const Expr* substitute(Program& program, const Expr* expr,
                       Substitution substitution = Substitution());
/// A copy of a function's body, under a `let` for each argument.
const Expr* unfold(Program& program, FunctionId function, Exprs arguments);

} // namespace pcfc::lrec::plain
