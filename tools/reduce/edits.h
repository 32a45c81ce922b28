// The ways to make a program smaller. Most of what they propose is ill formed, and the type
// checker, which is far quicker than any test, weeds that out.
#pragma once

#include "reduce/tokens.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <span>

namespace pcfc::tools {

/// Returns whether the search is over, as it is once a candidate has been taken.
using Offer = llvm::function_ref<bool(const Tokens& candidate)>;

/// Offers changes that start at one token, the boldest first, until `offer` returns true.
using Edit = bool (*)(const Tokens& tokens, std::size_t at, Offer offer);

/// In the order in which they pay best.
std::span<const Edit> edits();

/// Mends the binders whose variables are no longer used: a copy becomes a `let`, a `let` goes, and
/// any other binder gets an `erase`. It goes by names alone, so the result must still be checked.
Tokens relinearize(Tokens tokens);

} // namespace pcfc::tools
