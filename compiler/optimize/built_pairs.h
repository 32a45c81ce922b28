// Cheapness analysis for pairs: which locals always hold a pair that is built already, or that only
// splits of built pairs stand in front of. Splitting such a pair takes constant time and cannot
// diverge, so a pass may split it before the program would.
//
// In `f p n = … f (let <a, b> = p in <b, a + b>) (n - 1)`, the argument is built if p is, and p is
// built if all its arguments are. The analysis gives the greatest fixed point.
#pragma once

#include "optimize/context.h"

namespace pcfc::optimize {

/// The locals that may hold a pair that is not built. A strict local is never one of them.
llvm::DenseSet<LocalId> find_unbuilt_pairs(const Program& program, const Analysis& analysis);

/// Bounds the work that is wasted on an expression that is never needed.
constexpr std::size_t largest_speculated = 600;

/// An expression as the `let`s and splits that it starts with, and the rest.
struct Prefixed {
  ExprVector prefix;
  const Expr* rest;
};

Prefixed take_prefix(const Expr* expr);

/// Whether the lowering can build or compute `expr` in place of a thunk.
bool needs_no_thunk(const Program& program, const Expr* expr);

} // namespace pcfc::optimize
