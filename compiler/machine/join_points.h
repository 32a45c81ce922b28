// A `let` whose name is only ever the result of its body needs no thunk: each use jumps to it.
#pragma once

#include "lrec/plain/expr.h"

#include <llvm/ADT/DenseSet.h>

namespace pcfc::machine {

void find_join_points(const lrec::plain::Expr* body, llvm::DenseSet<lrec::plain::LocalId>& found);

} // namespace pcfc::machine
