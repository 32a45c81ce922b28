// Gives a polymorphic definition the one type at which it is used, for a dialect that needs that.
#pragma once

#include "pcf/infer.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::dialect {

/// Settles, in `types`, the generic unknowns of the bindings that are `chosen`. Gives the first use
/// that needs a second type, if there is one.
pcf::TermId make_monomorphic(const pcf::TypedProgram& program, pcf::Types& types,
                             llvm::function_ref<bool(pcf::BindingId)> chosen);

} // namespace pcfc::dialect
