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

/// Parses a file, checks that it is linear, and infers its types. It reports errors in the order of
/// the text, and the tree survives them.
TypedSyntax check(const support::SourceFile& source, support::Diagnostics& diagnostics);

/// Reports that the type at `where` is beyond the limit, and throws Rejected.
[[noreturn]] void reject_large_type(support::Span where, support::Diagnostics& diagnostics);

} // namespace pcfc::lrec::reader
