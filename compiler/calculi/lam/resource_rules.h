// Figure 7: erasures move out of a resource term, and duplications move in.
//
// The side conditions are chosen so that rewriting keeps the L-type and ends. It ends because each
// step lowers, in this order of importance: the number of `dup`s; the number of pairs of a `dup`
// and another that copies part of its copy 1; the distance that `era`s can still move out and
// `dup`s in; the number of neighbours that are out of order.
#pragma once

#include "calculi/lam/rewrite.h"
#include "support/diagnostic.h"

#include <optional>
#include <span>

namespace pcfc::calculi::lam {

/// For a resource term whose L-type passes `check_renamable`, and for its subterms.
std::optional<Rewrite> resource_rule(const Term& term);
Term resource_normal_form(const Term& term);

/// Replacement (Definition 13) renames all that stems from an index, so it would change an L-type
/// such as [0, 0_1], where one index looks like a copy of another. Throws Rejected for those.
void check_renamable(std::span<const Index> l_type, support::Diagnostics& diagnostics);

} // namespace pcfc::calculi::lam
