// Hindley–Milner type inference.
#pragma once

#include "pcf/syntax.h"
#include "pcf/types.h"
#include "support/diagnostic.h"

#include <llvm/ADT/DenseMap.h>

#include <vector>

namespace pcfc::pcf {

/// One use of a polymorphic name puts `type` for the generic unknown `parameter`.
struct TypeArgument {
  TypeId parameter;
  TypeId type;
};

/// An unknown that is left, and is not generic, means `nat`.
struct TypedProgram {
  Program syntax;
  Types types;
  support::IdVector<TermId, TypeId> term_types;
  support::IdVector<BinderId, TypeId> binder_types;
  /// For each Variable whose type is generic.
  llvm::DenseMap<TermId, std::vector<TypeArgument>> type_arguments;
  /// The binding that made each generic unknown generic.
  llvm::DenseMap<TypeId, BindingId> owners;
};

/// Reports the first type error of each clause and result, and goes on, unless that is a limit.
/// A term or a binder whose inference was not finished has no type.
TypedProgram infer(Program program, support::Diagnostics& diagnostics);

} // namespace pcfc::pcf
