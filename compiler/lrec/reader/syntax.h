// An L_rec file as it is written, with its names resolved and no types yet.
#pragma once

#include "lrec/program.h"
#include "lrec/reader/scope.h"
#include "support/diagnostic.h"
#include "support/source.h"

#include <llvm/ADT/SmallVector.h>

#include <string>
#include <vector>

namespace pcfc::lrec::reader {

using AnnotationId = support::Id<struct AnnotationTag>;

struct Annotation {
  TypeKind kind = TypeKind::number;
  AnnotationId left;
  AnnotationId right;
  /// For `'a`, the name. Then the kind means nothing.
  std::string unknown;
  support::Span span;
};

/// A definition or a result.
struct Item {
  /// Names nothing in a result.
  DefinitionId definition;
  /// Names nothing if the item has an error that was reported. Later stages then skip it.
  TermId body;
  AnnotationId annotation;
  support::Span span;
};

struct Syntax {
  /// The terms, variables, numerals and definitions. All their types are missing.
  Program tree;
  support::IdVector<AnnotationId, Annotation> annotations;
  std::vector<Item> items;
  /// The types that JSON gives to terms. That of a variable stands at its use.
  llvm::DenseMap<TermId, llvm::SmallVector<AnnotationId, 2>> term_annotations;
  /// The text that was skipped after syntax errors.
  std::vector<support::Span> unread;
};

/// Reports each item's syntax error and unknown names, and goes on to the next item.
Syntax parse(const support::SourceFile& source, support::Diagnostics& diagnostics);

/// Adds the items of a part of the source that is in JSON, and brings its definitions into scope.
/// Throws Rejected at the first mistake in its shape.
void parse_json(const support::SourceFile& source, const support::Part& part, Syntax& syntax,
                Scope& scope, support::Diagnostics& diagnostics);

/// Reports each variable that is not used exactly once (Table 3).
void check_linearity(const Syntax& syntax, support::Diagnostics& diagnostics);

} // namespace pcfc::lrec::reader
