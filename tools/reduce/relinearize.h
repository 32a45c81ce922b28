// Cutting a term out of L_rec loses the one use of each variable in it.
#pragma once

#include "reduce/tokens.h"

namespace pcfc::tools {

/// Mends the binders whose variables are no longer used: a copy becomes a `let`, a `let` goes, and
/// any other binder gets an `erase`. It goes by names alone, so the result must still be checked.
Tokens relinearize(Tokens tokens);

} // namespace pcfc::tools
