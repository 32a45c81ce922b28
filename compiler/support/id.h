// Typed 32-bit indices, and vectors that only their own kind of index can subscript.
#pragma once

#include <llvm/ADT/DenseMapInfo.h>

#include <compare>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <utility>
#include <vector>

namespace pcfc::support {

/// An index into one kind of table. A default-constructed id names nothing.
template <typename Tag>
struct Id {
  static constexpr std::uint32_t none = UINT32_MAX;
  std::uint32_t index = none;

  [[nodiscard]] bool valid() const { return index != none; }
  friend auto operator<=>(Id, Id) = default;
};

template <typename IdType, typename Element>
class IdVector {
public:
  IdVector() = default;
  explicit IdVector(std::size_t size, const Element& fill = Element()) : elements_(size, fill) {}

  IdType add(Element element) {
    elements_.push_back(std::move(element));
    return IdType{static_cast<std::uint32_t>(elements_.size() - 1)};
  }
  void resize(std::size_t size, const Element& fill = Element()) { elements_.resize(size, fill); }

  decltype(auto) operator[](IdType id) { return elements_[id.index]; }
  decltype(auto) operator[](IdType id) const { return elements_[id.index]; }
  [[nodiscard]] std::size_t size() const { return elements_.size(); }
  [[nodiscard]] bool empty() const { return elements_.empty(); }

  /// The ids that exist now. Adding elements while iterating is safe.
  [[nodiscard]] auto ids() const {
    return std::views::iota(std::uint32_t{0}, static_cast<std::uint32_t>(size())) |
           std::views::transform([](std::uint32_t index) { return IdType{index}; });
  }
  auto begin() { return elements_.begin(); }
  auto end() { return elements_.end(); }
  [[nodiscard]] auto begin() const { return elements_.begin(); }
  [[nodiscard]] auto end() const { return elements_.end(); }

private:
  std::vector<Element> elements_;
};

} // namespace pcfc::support

// NOLINTBEGIN(readability-identifier-naming): LLVM fixes these names.
template <typename Tag>
struct llvm::DenseMapInfo<pcfc::support::Id<Tag>> {
  using Id = pcfc::support::Id<Tag>;
  static Id getEmptyKey() { return {Id::none - 1}; }
  static Id getTombstoneKey() { return {Id::none - 2}; }
  static unsigned getHashValue(Id id) { return id.index * 37U; }
  static bool isEqual(Id left, Id right) { return left == right; }
};
// NOLINTEND(readability-identifier-naming)
