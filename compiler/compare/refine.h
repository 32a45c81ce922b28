// The contexts that the search starts from, and the ways to make an unknown more definite. By
// Milner's context lemma it is enough to apply a term to arguments and take its pairs apart, and
// the arguments need only be in normal form.
#pragma once

#include "compare/compare.h"
#include "compare/context.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <vector>

namespace pcfc::compare {

/// Changes a context in place, shows each change to a visitor, and takes it back.
class Refiner {
public:
  /// Is given what is left of the budget. It returns false to end the search.
  using Visitor = llvm::function_ref<bool(unsigned budget)>;

  /// `literals` are those of the sides.
  Refiner(Context& context, const Options& options, const std::vector<support::Integer>& literals);

  /// These leave out what is larger than the budget, and return false if the visitor has.
  bool each_observation(unsigned budget, Visitor visit);
  bool each_refinement(NodeId id, unsigned budget, Visitor visit);

  /// Something has been left out for the budget.
  bool has_larger = false;
  /// Something has been left out that no budget would bring in.
  bool has_gaps = false;

private:
  /// An unknown that is being refined.
  struct Hole {
    NodeId id;
    Node unknown;
    unsigned budget;
    Visitor visit;
  };

  bool observe(NodeId term, TypeId id, unsigned budget, Visitor visit);
  bool offer(const Hole& hole, unsigned size, llvm::function_ref<Node()> make);
  bool offer_values(const Hole& hole);
  bool offer_uses(const Hole& hole, NodeId variable);
  bool offer_eliminations(const Hole& hole, NodeId variable, unsigned arguments, TypeId id);
  bool each_number(std::size_t first,
                   llvm::function_ref<bool(unsigned size, const support::Integer&)> take,
                   unsigned budget);
  Node read_successor(NodeId term, const support::Integer& seen);

  NodeId applied(const Hole& hole, NodeId variable, unsigned arguments);
  /// An unknown in the hole's scope, with the binders `added` and without `dropped`.
  NodeId unknown(const Hole& hole, TypeId type, llvm::ArrayRef<NodeId> added = {},
                 NodeId dropped = {});
  NodeId binder(TypeId type);
  NodeId number(const support::Integer& value);

  Context& context_;
  const Setting& setting_;
  const Options& options_;
  /// The numbers up to this size all come first, and then the others.
  std::uint64_t largest_small_;
  std::vector<support::Integer> other_numbers_;
};

} // namespace pcfc::compare
