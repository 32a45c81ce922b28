// Builds the syntax tree that a state of the engine stands for. unload.cpp has the engine's
// computations and frames, and unload_code.cpp the terms of the program that they refer to.
#pragma once

#include "pcf/engine/state.h"
#include "pcf/print.h"
#include "pcf/syntax.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <optional>
#include <string_view>
#include <vector>

namespace pcfc::pcf {

class TermBuilder {
public:
  struct Occurrences {
    std::size_t count = 0;
    /// The first variable that was seen to stand for the thunk.
    std::string_view name;
  };
  using Census = llvm::DenseMap<const Thunk*, Occurrences>;

  /// For an excerpt, which has `…` for all but its first `nodes` nodes.
  TermBuilder(const TopLevel& top_level, std::size_t nodes);
  /// For a whole term. `earlier` is the census of a builder that has read the same state, and says
  /// which thunks need a `let`. Without it, all get one.
  TermBuilder(const TopLevel& top_level, const Census* earlier);

  TermId read(const Computation& computation);
  /// The term that `frame` stands for, with `hole` for the part that it waits for.
  TermId plug(const Frame& frame, TermId hole);
  Phrase finish(TermId term, std::size_t room, TermId marked = {});
  [[nodiscard]] const Census& census() const { return census_; }

private:
  /// What the variables mean in a term that is being copied.
  struct Meanings {
    Environment environment;
    /// The binders that have been copied, each with its copy.
    llvm::SmallDenseMap<BinderId, BinderId> copied = llvm::SmallDenseMap<BinderId, BinderId>();
    /// The parts of a pair that a pattern has yet to put in the environment.
    llvm::SmallDenseMap<BinderId, ThunkRef> matched = llvm::SmallDenseMap<BinderId, ThunkRef>();
    /// A `let rec` whose names have been given a dummy parameter.
    BindingId delayed = {};
  };
  /// The definitions of nested `let`s, the outermost first.
  using Lets = std::vector<Clause>;

  TermId read(const Value& value);
  TermId read(const ThunkRef& thunk, std::string_view name = {});
  TermId read(const Unrolling& name);
  TermId read(const Matching& matching, TermId subject);
  TermId share(const ThunkRef& thunk, std::string_view name, llvm::function_ref<TermId()> build);
  TermId plug_binder(const Code& binder, TermId hole);
  TermId plug_clause(const ClauseValue& frame, TermId hole);
  TermId plug_recursor(const ResultSoFar& frame, TermId hole);

  /// `first`, if it is given, replaces the part that is evaluated first.
  TermId copy(const Code& code, TermId first = {});
  TermId copy(TermId term, Meanings& meanings, TermId first = {});
  TermId copy_variable(BinderId binder, Meanings& meanings);
  TermId copy_binary(Binary binary, TermId left, Meanings& meanings);
  TermId copy_constant(TermId term);
  BindingId copy(BindingId id, Meanings& meanings);
  PatternId restore_tuple(const Binding& written, const Binding& copied, std::size_t& next);
  PatternId copy(PatternId pattern, Meanings& meanings);
  BinderId copy(BinderId binder, Meanings& meanings);
  AnnotationId copy(AnnotationId id);
  [[nodiscard]] bool keeps(AnnotationId id) const;

  /// `node` has the names of the source, not of the tree.
  TermId constant(Constant node);
  [[nodiscard]] std::optional<std::string> other_spelling(Constant node) const;
  TermId apply(TermId function, TermId argument, bool is_written_cond = false);
  TermId as_test(TermId term);
  TermId nest(const Lets& lets, TermId body);
  TermId verbatim(std::string_view text);
  BinderId new_binder(std::string_view name);
  /// Counts a node. True if an excerpt has no room for it.
  bool is_cut();

  const TopLevel& top_level_;
  const Program& source_;
  Program tree_;
  Emphasis emphasis_;
  std::size_t nodes_ = 0;
  /// Only an excerpt has this limit.
  std::optional<std::size_t> most_nodes_;

  const Census* earlier_ = nullptr;
  Census census_;
  llvm::DenseMap<const Thunk*, BinderId> shared_names_;
  Lets shared_;

  /// The terms of the tree that stand for `cond`, and for an `iszero` that gives a boolean.
  llvm::DenseSet<TermId> conds_;
  llvm::DenseSet<TermId> predicates_;
};

/// Renames each binder in `term` that would capture a variable or a constant, as x to x'.
void avoid_capture(Program& program, TermId term);

} // namespace pcfc::pcf
