// Splits equations into strongly connected groups, so that only true cycles need mutual recursion.
#pragma once

#include "rec/syntax.h"

#include <vector>

namespace pcfc::rec {

/// For each equation, those of its own declaration that it calls.
using Calls = support::IdVector<EquationId, std::vector<EquationId>>;

/// Fills in the groups of every declaration.
void find_groups(Program& program, const Calls& calls);

} // namespace pcfc::rec
