// The names that are visible at a point of an L_rec file.
#pragma once

#include "lrec/program.h"
#include "support/diagnostic.h"
#include "support/scanner.h"
#include "support/scope.h"

#include <string_view>

namespace pcfc::lrec::reader {

/// A name means a Use, a Reference or a Constant.
using Scope = support::Scope<Node>;

Scope predefined_names();

/// Reports an unbound name in the definition of `defining`, with what may have been meant.
void report_unbound(const Scope& scope, const support::Token& name, std::string_view defining,
                    support::Diagnostics& diagnostics);

/// The text in which a term's variables are in scope. `\x y. t` is two terms, and both give t.
support::Span written_body(const Program& tree, TermId term);

} // namespace pcfc::lrec::reader
