// Figure 6: β-reduction by explicit substitutions.
#pragma once

#include "calculi/lam/rewrite.h"

#include <optional>

namespace pcfc::calculi::lam {

/// For terms without resources. They need not be linear.
std::optional<Rewrite> substitution_rule(const Term& term);

} // namespace pcfc::calculi::lam
