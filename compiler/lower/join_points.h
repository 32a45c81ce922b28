// Join points. A `let` whose variable is used only in tail position needs no thunk: each use jumps
// to the code of the bound expression. Requires: each local is bound only once.
//
//   let rest = f x in ifz a then rest else ifz b then 0 else rest
#pragma once

#include "plain/expr.h"

#include <llvm/ADT/DenseSet.h>

namespace pcfc::lower {

void find_join_points(const plain::Expr* body, llvm::DenseSet<plain::LocalId>& found);

} // namespace pcfc::lower
