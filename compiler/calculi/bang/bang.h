// The linear λ-calculus with `!`: reading, checking and printing its terms.
#pragma once

#include "calculi/bang/term.h"
#include "calculi/writer.h"
#include "support/diagnostic.h"
#include "support/source.h"

#include <span>
#include <string>
#include <string_view>

namespace pcfc::calculi::bang {

/// Gives a raw term, which may be open and need not be linear. Throws Rejected.
Term parse(const support::SourceFile& source, support::Diagnostics& diagnostics, Terms& terms);

/// Reports each variable that is not linear, then throws Rejected if there was one.
void check_linearity(const Term& term, support::Diagnostics& diagnostics);

/// `outer` names the binders of the term's loose indices, outermost first.
std::string print(const Term& term, Room room, std::span<const std::string_view> outer = {});

/// A term without binders that equals the linear `term`. The combinators in it are free names.
Term to_combinators(const Term& term);

} // namespace pcfc::calculi::bang
