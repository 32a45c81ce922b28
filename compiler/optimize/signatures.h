// Making a function with other parameters from an existing one, and sending calls to it.
#pragma once

#include "optimize/context.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::optimize {

/// A function of `parameters` whose body is that of `original`, applied to `arguments`.
/// They may be more than it takes. If there are no parameters it gets one, to be passed a 0, since
/// it would otherwise be a constant.
FunctionId derive(Program& program, FunctionId original, llvm::ArrayRef<LocalId> parameters,
                  Exprs arguments);

/// A copy that also takes the arguments of the function that `original` returns.
FunctionId with_more_parameters(Program& program, FunctionId original, std::size_t count);

/// A call of a function made by `derive`, in place of one that had all its arguments or not.
const Expr* call_derived(Program& program, FunctionId derived, Exprs arguments, bool is_full,
                         support::Span span);

/// Rewrites every reference to a key of `replacements`, in the graph's functions and in the
/// replacements themselves.
void redirect_calls(
    Program& program, const CallGraph& graph,
    const llvm::DenseMap<FunctionId, FunctionId>& replacements,
    llvm::function_ref<const Expr*(const Expr* call, FunctionId replacement)> rewrite);

} // namespace pcfc::optimize
