// The ends of things, as the three parsers expect them.
#pragma once

#include "support/scanner.h"

#include <string_view>

namespace pcfc::calculi {

/// Takes `closer`, or rejects the program and points at the `opener` that is still open.
void expect_closing(support::Scanner& scanner, std::string_view closer, support::Span opener);

/// Rejects a file that has nothing but comments.
void reject_if_empty(support::Scanner& scanner, support::Diagnostics& diagnostics);

/// Rejects whatever follows the one term of a file, but for a `;`.
void expect_end_of_term(support::Scanner& scanner);

} // namespace pcfc::calculi
