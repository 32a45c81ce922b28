// Type inference for L_rec: Table 2 and the Rec rule. Only definitions are polymorphic.
#pragma once

#include "lrec/reader/syntax.h"
#include "lrec/reader/unifier.h"

namespace pcfc::lrec::reader {

/// A file with the most general type of each term and variable.
struct TypedSyntax {
  Syntax syntax;
  Unifier unifier;
  support::IdVector<TermId, OpenTypeId> term_types;
  support::IdVector<VariableId, OpenTypeId> variable_types;
};

/// Reports the first type error of each item.
TypedSyntax infer(Syntax syntax, support::Diagnostics& diagnostics);

/// Reports that the type at `where` is beyond the limit, and throws Rejected.
[[noreturn]] void reject_large_type(support::Span where, support::Diagnostics& diagnostics);

} // namespace pcfc::lrec::reader
