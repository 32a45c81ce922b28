// PCF in the constructs of L_rec, with one version of each polymorphic definition for each of its
// types. It is not yet linear.
#pragma once

#include "lrec/program.h"
#include "support/stepper.h"

#include <llvm/ADT/DenseSet.h>

#include <vector>

namespace pcfc::translate {

/// Under an eager strategy the terms are to be read with that strategy, and not as L_rec would
/// evaluate them. Then every constant has all its arguments.
struct Desugared {
  lrec::Program program;
  support::Strategy strategy = support::Strategy::name;
  /// The tuples of `let rec` clauses, which leave their components unevaluated. By value also the
  /// λs that stand for `cond`, which leave their arguments so.
  llvm::DenseSet<lrec::TermId> lazy_terms = {};
  /// For each result, the number of definitions above it.
  std::vector<std::size_t> definitions_above = {};
  bool takes_arguments = true;

  [[nodiscard]] bool is_strict() const { return strategy == support::Strategy::strict; }
  [[nodiscard]] bool is_eager() const {
    return is_strict() || strategy == support::Strategy::value;
  }
};

} // namespace pcfc::translate
