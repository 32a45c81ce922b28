// Replaces derived forms by what they mean (see encodings.cpp).
#pragma once

#include "lrec/program.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::lrec {

/// The same program in the paper's eight constructs, with numerals, definitions, `put` and `⊥`.
/// Throws a `rejected` Failure if it would have more than limits::pure_nodes nodes.
Program expand(Program program);

using KeptConstants = llvm::function_ref<bool(Builtin, const Types&, TypeId)>;
/// Sees a term of the input and the term that replaces it. The output's tables hold both.
using ExpansionObserver = llvm::function_ref<void(TermId written, TermId expansion)>;

/// Likewise, but leaves the constants for which `keep` holds, given their types.
Program expand_except(Program program, KeptConstants keep, ExpansionObserver observer = nullptr);

} // namespace pcfc::lrec
