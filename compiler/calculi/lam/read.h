// Between plain terms and resource terms (section 5.4).
#pragma once

#include "calculi/lam/term.h"

namespace pcfc::calculi::lam {

/// Definition 14: erases each unused variable at its binder, and duplicates each shared one at the
/// application whose two sides use it. `term` must be plain.
Term read(const Term& term);

/// Definition 15: forgets erasures, duplications and which copy an index is.
Term readback(Term term);

} // namespace pcfc::calculi::lam
