// Copies polymorphic terms into a program, each at one of its types.
#pragma once

#include "lrec/reader/infer.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace pcfc::lrec::reader {

class Instantiator {
public:
  /// Gives the program's definition for a definition of the file, used at a type.
  using Resolver = llvm::function_ref<DefinitionId(DefinitionId, TypeId)>;
  enum class Spans : bool { drop, keep };

  explicit Instantiator(Spans spans) : spans_(spans) {}

  /// Copies the body of an item at `type`. Unknowns that `type` leaves open become N, as all do if
  /// it names nothing. Every call on one Instantiator must be for the same file and program.
  TermId instantiate(TypedSyntax& file, TermId body, TypeId type, Program& program,
                     Resolver resolve);

private:
  class Instance;

  Spans spans_;
  /// What the instances share.
  llvm::DenseMap<OpenTypeId, TypeId> ground_types_;
  llvm::DenseMap<NumeralId, NumeralId> numerals_;
};

} // namespace pcfc::lrec::reader
