// Terms as they appear in a trace or an explanation. A binder that would capture is renamed.
#pragma once

#include "semantics/term.h"
#include "support/stepper.h"

#include <llvm/ADT/ArrayRef.h>

#include <cstddef>
#include <string>
#include <utility>

namespace pcfc::semantics {

/// The term in about `columns` columns, with `…` for the parts that lie too deep to fit.
/// The identity is written `I`.
/// It takes time in proportion to the columns, whatever the size of the term.
std::string show(const Term& term, std::size_t columns);

/// The same, with the bytes of the head redex, or of the name or the `…` that hides it. A value has
/// none.
std::pair<std::string, support::Span> show_with_redex(const Term& term, std::size_t columns);

/// All of the term, as valid source. `redex`, if it is given, is a cell in it, whose content is
/// marked. Throws an `exhausted` Failure if the term is too large.
support::ShownTerm show_in_full(const Term& term, const Term& redex = nullptr);

/// `NAME(a, b, c)`, likewise.
std::string show_frame(std::string_view name, llvm::ArrayRef<Term> parts, std::size_t columns);

} // namespace pcfc::semantics
