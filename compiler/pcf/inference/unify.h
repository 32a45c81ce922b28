// The operations of Hindley–Milner inference on the type graph. Each visits a shared node once.
#pragma once

#include "pcf/inference/infer.h"

#include <llvm/ADT/DenseMap.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace pcfc::pcf {

/// The innermost parts of two types that cannot be made equal.
struct Conflict {
  TypeId expected;
  TypeId found;
  /// One is an unknown that occurs in the other.
  bool is_circular = false;
};

class Unifier {
public:
  Unifier(TypedProgram& program, support::Diagnostics& diagnostics);

  TypeId unknown(Level level, support::Span origin);
  /// The result of an `iszero`. It is never generalised.
  TypeId truth(support::Span origin);
  TypeId nat(support::Span origin);
  TypeId boolean(support::Span origin);
  TypeId compound(TypeKind kind, TypeId left, TypeId right, support::Span origin);

  std::optional<Conflict> unify(TypeId expected, TypeId found);
  /// Makes generic the unknowns of `type` that are deeper than `level`.
  void generalize(TypeId type, Level level, BindingId owner);
  /// Copies the generic part of `type` for `use`, and records the type arguments.
  TypeId instantiate(TypeId type, Level level, TermId use);

private:
  std::optional<Conflict> solve(TypeId unknown, TypeId solution, Conflict conflict);
  bool lower_unless_occurs(TypeId id, TypeId unknown);
  std::size_t mark_generic(TypeId id, Level level, BindingId owner);
  TypeId copy_generic(TypeId id, Level level, TermId use);
  void refresh_level(TypeId id);
  void start_traversal();
  [[noreturn]] void reject_size(support::Span where, std::string_view what);

  /// What the traversal numbered `traversal` left at a node.
  struct Visit {
    std::uint32_t traversal = 0;
    TypeId copy;
  };

  TypedProgram& program_;
  Types& types_;
  support::Diagnostics& diagnostics_;
  support::IdVector<TypeId, Visit> visits_;
  std::uint32_t traversal_ = 0;
  /// Many uses of a large type can fill the memory, though no one type is beyond the limit.
  std::size_t copies_left_;
};

} // namespace pcfc::pcf
