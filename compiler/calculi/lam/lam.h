// The calculi with indices: L-types, printing, and the ways from one calculus to another.
#pragma once

#include "calculi/lam/rewrite.h"
#include "calculi/lam/term.h"
#include "calculi/writer.h"
#include "support/diagnostic.h"
#include "support/source.h"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace pcfc::calculi::lam {

/// The term's free indices, in order. If it has no L-type, reports the index that is repeated or
/// missing and throws Rejected.
std::vector<Index> l_type(const Term& term, const support::SourceFile& source,
                          support::Diagnostics& diagnostics);

std::string print(const Index& index);
/// As in `[1, 4]`.
std::string print(std::span<const Index> l_type);
std::string print(const Term& term, Room room);

/// Definition 14: erases each unused variable at its binder, and duplicates each shared one at the
/// application whose two sides use it. `term` must be plain.
Term read(const Term& term);

/// The `readback` of Definition 15: forgets erasures, duplications and which copy an index is.
Term to_plain_term(Term term);

/// For terms without resources. They need not be linear.
std::optional<Rewrite> substitution_rule(const Term& term);

} // namespace pcfc::calculi::lam
