// L-types: Definitions 4, 5 and 12, which agree wherever they overlap.
#pragma once

#include "calculi/lam/term.h"
#include "support/diagnostic.h"
#include "support/source.h"

#include <vector>

namespace pcfc::calculi::lam {

/// The term's free indices, in order. If it has no L-type, reports the index that is repeated or
/// missing and throws Rejected.
std::vector<Index> l_type(const Term& term, const support::SourceFile& source,
                          support::Diagnostics& diagnostics);

} // namespace pcfc::calculi::lam
