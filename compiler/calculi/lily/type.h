// Lily's types: σ ::= α | σ -o τ | !σ | forall α. σ
#pragma once

#include "calculi/scope.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/StringSet.h>

#include <cstdint>
#include <deque>
#include <string_view>
#include <tuple>
#include <variant>

namespace pcfc::calculi::lily {

struct TypeNode;
using Type = const TypeNode*;

/// A de Bruijn index. Type variables are numbered apart from term variables.
struct TypeVariable {
  std::uint32_t index = 0;
};
struct Arrow {
  Type from;
  Type to;
};
struct Bang {
  Type body;
};
struct Forall {
  std::string_view name;
  Type body;
};

struct TypeNode {
  using Shape = std::variant<TypeVariable, Arrow, Bang, Forall>;
  Shape shape;
  Loose loose;
  /// The one node that stands for all types that differ from this only in bound names.
  Type nameless = nullptr;

  template <typename Alternative>
  [[nodiscard]] const Alternative* as() const {
    return std::get_if<Alternative>(&shape);
  }
};

inline bool same(Type left, Type right) {
  return left->nameless == right->nameless;
}

/// Makes each type once. Throws an `exhausted` Failure if there are too many.
class Types {
public:
  Type variable(std::uint32_t index);
  Type arrow(Type from, Type to);
  Type bang(Type body);
  Type forall(std::string_view name, Type body);
  /// forall a. !(a -o a) -o a -o a
  Type numeral();

  /// `type`, as it is written under `count` more binders.
  Type shift(Type type, std::uint32_t count);
  /// τ[σ/α], where α is the index `variable`. The binder of α is gone from the result.
  Type substitute(Type type, Type replacement, std::uint32_t variable = 0);

private:
  using Key = std::tuple<std::size_t, const void*, const void*>;
  /// Is given a loose index and the number of binders above it.
  using Replacement = llvm::function_ref<Type(std::uint32_t index, std::uint32_t binders)>;
  using Memo = llvm::SmallDenseMap<std::pair<Type, std::uint32_t>, Type>;

  /// `nameless` makes the node's nameless form, or gives null if it is its own.
  Type intern(const Key& key, TypeNode::Shape shape, Loose loose,
              llvm::function_ref<Type()> nameless);
  Type map_loose(Type type, std::uint32_t binders, Replacement replacement, Memo& memo);

  std::deque<TypeNode> nodes_;
  llvm::DenseMap<Key, Type> known_;
  llvm::StringSet<> names_;
};

} // namespace pcfc::calculi::lily
