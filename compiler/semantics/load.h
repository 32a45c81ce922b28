// From a program to the terms of the reference engines.
#pragma once

#include "lrec/expansion/expand.h"
#include "semantics/term.h"
#include "support/stepper.h"

#include <vector>

namespace pcfc::semantics {

/// lrec::expand_except, but the definitions that it adds have no span, which tells them from the
/// program's own.
lrec::Program expand_for_engine(lrec::Program program, lrec::KeptConstants keep,
                                lrec::ExpansionObserver observer = nullptr);

enum class Definitions : std::uint8_t {
  unfolded,
  /// Each is put in a cell, so that it is evaluated once.
  shared,
  /// Unfolding one is a step, and derived forms stay as they are: see derived.h.
  named,
  /// The same, but a name stays even if a later definition hides it.
  as_written,
};

inline Definitions definitions_for(support::Strategy strategy) {
  return strategy == support::Strategy::need ? Definitions::shared : Definitions::unfolded;
}

/// The program must outlive the terms, which use its names. If its definitions are unfolded or
/// shared, it has no derived form but `iter`, `mu` and `⊥`. Each `put` writes to `out`.
class Loader {
public:
  Loader(const lrec::Program& program, Definitions mode, std::ostream& out);

  /// `level` variables are bound around the term.
  Term load(lrec::TermId id, std::uint32_t level = 0);

private:
  void define(const lrec::Definition& definition, bool keeps_name);
  Term construct(Form form, lrec::TermId id, std::uint32_t level);
  Term application(lrec::TermId id, std::uint32_t level);
  Term primitive(lrec::Constant constant, llvm::ArrayRef<lrec::TermId> arguments,
                 std::uint32_t level);
  Term derived_constant(lrec::TermId id);
  [[nodiscard]] bool keeps_derived_forms() const { return mode_ >= Definitions::named; }
  [[nodiscard]] Binder binder(lrec::VariableId variable) const;

  const lrec::Program& program_;
  Definitions mode_;
  std::ostream& out_;
  support::IdVector<lrec::VariableId, std::uint32_t> levels_;
  support::IdVector<lrec::DefinitionId, Term> definitions_;
  /// The one that is being loaded, if any.
  const lrec::Definition* definition_ = nullptr;
};

/// A closed term for each result.
std::vector<Term> load(const lrec::Program& program, Definitions definitions, std::ostream& out);

} // namespace pcfc::semantics
