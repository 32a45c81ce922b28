// Making a function with other parameters from an existing one, and sending calls to it.
#pragma once

#include "optimize/context.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::optimize {

/// Adds a function of `parameters` whose body is that of `original`, applied to `arguments`. There
/// may be more arguments than `original` takes. If `parameters` is empty, the function gets a dummy
/// parameter, since a function with no parameters is a constant.
FunctionId derive(Program& program, FunctionId original, llvm::ArrayRef<LocalId> parameters,
                  Exprs arguments);

/// A copy of `original` with `count` more parameters, to which it applies the original's result.
FunctionId with_more_parameters(Program& program, FunctionId original, std::size_t count);

/// Calls a function made by `derive`, passing 0 for a dummy parameter. `is_full` says that the
/// replaced call had all its arguments, and so was not a closure.
const Expr* call_derived(Program& program, FunctionId derived, Exprs arguments, bool is_full,
                         support::Span span);

/// Rewrites every reference to a key of `replacements`, in the graph's functions and in the
/// replacements themselves.
void redirect_calls(
    Program& program, const CallGraph& graph,
    const llvm::DenseMap<FunctionId, FunctionId>& replacements,
    llvm::function_ref<const Expr*(const Expr* call, FunctionId replacement)> rewrite);

} // namespace pcfc::optimize
