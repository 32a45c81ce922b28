// The types of L_rec. They are hash-consed, so equal types have equal ids.
#pragma once

#include "support/id.h"
#include "support/scalar.h"

#include <llvm/ADT/DenseMap.h>

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace pcfc::lrec {

using TypeId = support::Id<struct TypeTag>;

/// `boolean`, `integer` and `unit` are N under other names. They stand only in a result's
/// annotation, where they say how values are printed and arguments read. A `unit` is not printed.
enum class TypeKind : std::uint8_t { number, boolean, integer, unit, arrow, tensor };

struct Type {
  TypeKind kind = TypeKind::number;
  TypeId left;  ///< An arrow's domain, or a tensor's first component.
  TypeId right; ///< An arrow's range, or a tensor's second component.
};

class Types {
public:
  static constexpr TypeId number{0};
  static constexpr TypeId boolean{1};
  static constexpr TypeId integer{2};
  static constexpr TypeId unit{3};

  Types();

  TypeId arrow(TypeId domain, TypeId range);
  TypeId tensor(TypeId first, TypeId second);
  Type operator[](TypeId type) const { return types_[type]; }
  [[nodiscard]] std::size_t size() const { return types_.size(); }

  /// Whether it is N under some name.
  [[nodiscard]] bool is_number(TypeId type) const { return !types_[type].left.valid(); }
  /// How a value of this type is written, if it is such a number and is written at all.
  [[nodiscard]] std::optional<support::Scalar> scalar(TypeId type) const;
  /// The parameters of a function that takes only scalars. Empty for any other type.
  [[nodiscard]] std::vector<support::Scalar> scalar_parameters(TypeId type) const;

private:
  using Table = llvm::DenseMap<std::pair<TypeId, TypeId>, TypeId>;
  TypeId intern(Table& table, Type type);

  support::IdVector<TypeId, Type> types_;
  Table arrows_;
  Table tensors_;
};

} // namespace pcfc::lrec
