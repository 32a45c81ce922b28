// Compares terms with the encodings of lrec/expansion/encodings.cpp, up to renaming and
// definitions.
#pragma once

#include "lrec/expansion/encodings.h"
#include "lrec/program.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/SmallVector.h>

#include <cstddef>
#include <optional>

namespace pcfc::optimize {

/// E ("consume") and M ("make") are the paper's encodings that erase and build a term of any type.
/// Matching ignores types: a well-typed term with the shape of E or M is that encoding at its type.
/// Matches of E and M are cached, so a match is linear in the encoding, plus any new E or M.
class EncodingMatcher {
public:
  EncodingMatcher(const lrec::Program& program, const lrec::Encodings& encodings);

  /// A part of the program.
  struct Subject {
    lrec::TermId term;
    /// The term was reached through a definition, which other terms may share.
    bool is_shared = false;
  };
  using Operands = llvm::SmallVector<Subject, 3>;

  /// Matches `subject` with the body of `encoding` under its first `arity` λs, and gives the
  /// subterms that stand for those parameters.
  std::optional<Operands> match_body(lrec::DefinitionId encoding, std::size_t arity,
                                     Subject subject);
  /// Whether the subject is the constant, or the whole of its encoding.
  bool is_constant(lrec::Builtin builtin, Subject subject);

  /// The t of a subject E(t, A), for a number or pair type A. E at a function type expands to this
  /// form too, with t applied to M's.
  std::optional<Subject> consumed(Subject subject);
  /// The f of `f M`.
  std::optional<Subject> without_make(Subject subject);

private:
  /// What stands for each variable of one encoding.
  struct Bindings {
    llvm::SmallVector<lrec::VariableId, 3> parameters;
    Operands operands;
    llvm::SmallDenseMap<lrec::VariableId, lrec::VariableId, 8> variables;
  };

  bool match(lrec::TermId pattern, Subject subject, Bindings& bindings);
  bool match_construct(lrec::TermId pattern, Subject subject, Bindings& bindings);
  bool match_abbreviation(lrec::TermId pattern, Subject subject, Bindings& bindings);
  bool match_operands(lrec::DefinitionId encoding, llvm::ArrayRef<lrec::TermId> patterns,
                      Subject subject, Bindings& bindings);
  bool match_consume(lrec::TermId operand, Subject subject, Bindings& bindings);
  bool is_numeral(support::Natural value, Subject subject) const;
  bool is_make(Subject subject);
  [[nodiscard]] Subject unfold(Subject subject) const;

  const lrec::Program& program_;
  const lrec::Encodings& encodings_;
  const lrec::Program& patterns_;
  /// The body of each definition, past any definitions that only rename another.
  support::IdVector<lrec::DefinitionId, lrec::TermId> bodies_;
  llvm::DenseMap<lrec::TermId, bool> makes_;
  llvm::DenseMap<lrec::TermId, std::optional<Subject>> consumed_;
};

} // namespace pcfc::optimize
