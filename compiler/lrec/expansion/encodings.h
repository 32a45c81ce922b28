// What each derived form means, written once in L_rec. Expanding and folding both work from it.
#pragma once

#include "lrec/reader/instantiate.h"

#include <llvm/ADT/StringMap.h>

#include <string_view>

namespace pcfc::lrec {

class Encodings {
public:
  Encodings();

  /// The definitions, without types. A derived form inside one is a Constant, as in any program.
  [[nodiscard]] const Program& tree() const { return file_.syntax.tree; }
  /// The definition with this name. Each constant but E, M and `put` has one under its own name.
  DefinitionId operator[](std::string_view name) const;
  /// Its text, from `def` on.
  [[nodiscard]] std::string_view written(DefinitionId encoding) const;

  /// Adds an encoding at one of its types to `program`, with its helpers, unless it is there
  /// already. Its terms have empty spans. Every call must be for the same program.
  DefinitionId instance(DefinitionId encoding, TypeId type, Program& program);

private:
  reader::TypedSyntax file_;
  llvm::StringMap<DefinitionId> by_name_;
  reader::Instantiator instantiator_{reader::Instantiator::Spans::drop};
  llvm::DenseMap<std::pair<DefinitionId, TypeId>, DefinitionId> instances_;
};

} // namespace pcfc::lrec
