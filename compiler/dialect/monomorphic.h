// Gives a polymorphic definition the one type at which it is used, for a dialect that needs that.
#pragma once

#include "pcf/inference/infer.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::dialect {

struct Monomorphic {
  pcf::Types types = {};
  /// The first use that needs a second type. If there is one, `types` is empty.
  pcf::TermId second_use = {};
};

/// The program's types, with the generic unknowns of the `chosen` bindings settled.
Monomorphic make_monomorphic(pcf::TypedProgram program,
                             llvm::function_ref<bool(pcf::BindingId)> chosen);

} // namespace pcfc::dialect
