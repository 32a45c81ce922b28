// The frame for a pass that replaces some constructs by encodings and copies the others.
#pragma once

#include "lrec/expansion/encodings.h"
#include "lrec/program.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseMap.h>

#include <cstddef>
#include <string_view>
#include <vector>

namespace pcfc::lrec {

/// Input terms, instances of encodings and output terms all share one program's tables.
/// An encoding is rewritten like the input, so it may use other derived forms.
class Rewriter {
public:
  explicit Rewriter(Program program);
  Rewriter(const Rewriter&) = delete;
  Rewriter(Rewriter&&) = delete;
  Rewriter& operator=(const Rewriter&) = delete;
  Rewriter& operator=(Rewriter&&) = delete;
  virtual ~Rewriter() = default;

  /// Throws a `rejected` Failure if the output is beyond the limits.
  Program run();

protected:
  /// What the pass makes of one term. It calls `rewrite` for parts, or `rebuild` for the whole.
  virtual TermId replace(TermId term) = 0;
  TermId rewrite(TermId term);
  /// The same construct, with new variables and rewritten parts.
  TermId rebuild(TermId term);
  /// A new variable, which the uses of `variable` become from now on.
  VariableId rename(VariableId variable);

  // These make output terms from output terms.
  TermId add(Node node);
  TermId apply(TermId function, llvm::ArrayRef<TermId> arguments);
  /// The body of an encoding, with `arguments` in place of its first parameters.
  TermId write_out(std::string_view encoding, llvm::ArrayRef<TermId> arguments, TypeId result);
  /// A reference to an encoding, which is defined under `name`.
  TermId refer(std::string_view encoding, TypeId type, std::string_view name);
  TermId define(std::string_view name, TermId body);

  struct Rewritten {
    TermId term;
    /// The uses of its free variables, oldest variable first.
    std::vector<TermId> free_uses;
  };
  /// The caller must bind each free use, or else use the result where it has none.
  Rewritten rewrite_open(TermId term);
  /// Gives a free use a new variable, for the caller to bind.
  VariableId capture(TermId use);
  [[nodiscard]] VariableId variable_of(TermId use) const;

  Program& program() { return program_; }
  [[nodiscard]] bool is_from_encoding(TermId term) const { return term.index >= input_terms_; }
  /// The innermost input term that is being rewritten.
  [[nodiscard]] support::Span site() const { return site_; }

private:
  TermId refer(DefinitionId input, std::string_view name);
  TermId add(Node node, TypeId type);
  TermId count(TermId term);

  Program program_;
  Encodings encodings_;
  std::size_t input_terms_;
  std::size_t input_definitions_;
  support::IdVector<DefinitionId, Definition> output_;
  llvm::DenseMap<DefinitionId, DefinitionId> output_of_;
  llvm::DenseMap<VariableId, VariableId> renamed_;
  llvm::DenseMap<VariableId, TermId> arguments_;
  std::vector<TermId> uses_;
  support::Span site_;
  std::size_t nodes_ = 0;
  std::size_t encoding_depth_ = 0;
};

} // namespace pcfc::lrec
