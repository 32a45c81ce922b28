// The start and the end of a file, as the three parsers expect them.
#pragma once

#include "support/scanner.h"

namespace pcfc::calculi {

/// Rejects a file that has nothing but comments.
void reject_if_empty(support::Scanner& scanner, support::Diagnostics& diagnostics);

/// Rejects whatever follows the one term of a file, but for a `;`.
void expect_end_of_term(support::Scanner& scanner);

} // namespace pcfc::calculi
