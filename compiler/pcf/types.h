// The types of PCF, as a graph in which unification merges nodes. As a tree, one may be huge.
#pragma once

#include "pcf/syntax.h"
#include "support/id.h"
#include "support/span.h"

#include <cstdint>
#include <string_view>

namespace pcfc::pcf {

using TypeId = support::Id<struct TypeTag>;

/// How many `let`s deep an unknown may be generalised (Rémy's levels). Any other type has a level
/// no lower than its parts', so a search for unknowns can pass over most of the graph.
using Level = std::uint32_t;
constexpr Level ground_level = 0;
constexpr Level program_level = 1;
constexpr Level generic_level = UINT32_MAX;

struct Type {
  TypeKind kind = TypeKind::unknown;
  /// The unknown is the result of an `iszero`, so it may become only `nat` or `bool`.
  bool is_truth = false;
  Level level = ground_level;
  TypeId left = {};
  TypeId right = {};
  /// The term or annotation that gave rise to the type.
  support::Span origin = {};
  /// The name that `type` gave to that annotation.
  NameId alias = {};

  [[nodiscard]] bool has_parts() const { return left.valid(); }
};

class Types {
public:
  TypeId add(Type type);
  /// From now on `type` stands for `target`.
  void link(TypeId type, TypeId target);
  /// The node that `type` stands for.
  [[nodiscard]] TypeId find(TypeId type) const;

  Type& operator[](TypeId type) { return types_[find(type)]; }
  const Type& operator[](TypeId type) const { return types_[find(type)]; }
  /// A type equal to `(*this)[type]`, with the aliases that it had before any merging.
  [[nodiscard]] const Type& as_written(TypeId type) const {
    return types_[type].kind == TypeKind::unknown ? (*this)[type] : types_[type];
  }
  [[nodiscard]] std::size_t size() const { return types_.size(); }

  /// How TypeKind::nat is written in this program.
  std::string_view number_name = "nat";

private:
  support::IdVector<TypeId, Type> types_;
  /// Lookups shorten the chains.
  mutable support::IdVector<TypeId, TypeId> links_;
};

} // namespace pcfc::pcf
