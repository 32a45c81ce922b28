// Uniform access to the parts of a term, for passes that treat most constructs alike.
#pragma once

#include "lrec/program.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/SmallVector.h>

#include <optional>

namespace pcfc::lrec {

/// Pointers into a node, in the order of the text. The binders' scope is the last child.
struct Slots {
  llvm::SmallVector<TermId*, 4> children;
  llvm::SmallVector<VariableId*, 2> binders;
};
Slots slots(Node& node);

llvm::SmallVector<TermId, 4> children(Node node);
llvm::SmallVector<VariableId, 2> binders(Node node);

/// A term as `head arguments…`, where the head is no application.
struct Spine {
  TermId head;
  llvm::SmallVector<TermId, 4> arguments;
};
Spine spine(const Program& program, TermId term);

/// The parts of `let !x = t in u`, which is `evaluate t (\x. u)`.
std::optional<Let> as_strict_let(const Program& program, TermId term);

/// The term that `term` abbreviates, through any number of definitions.
TermId unfold(const Program& program, TermId term);

/// Whether the recursor is `rec <t, 0> u v I`, up to definitions: the iterator of System L.
bool is_bounded(const Program& program, Rec rec);

} // namespace pcfc::lrec
