// Between names and de Bruijn indices. Terms hold indices, and a binder's name is only a hint.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringMap.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace pcfc::calculi {

/// The indices that a term leaves unbound: the largest and the small ones exactly.
struct Loose {
  static constexpr std::uint32_t small = 32;

  /// One more than the largest, or 0 if there is none.
  std::uint32_t reach = 0;
  /// Bit i is set if index i may be among them.
  std::uint32_t mask = 0;

  static Loose of(std::uint32_t index) { return {index + 1, index < small ? 1U << index : 0}; }

  [[nodiscard]] bool may_contain(std::uint32_t index) const {
    return index < reach && (index >= small || (mask >> index & 1U) != 0);
  }
  /// What is left outside a binder.
  [[nodiscard]] Loose outside() const {
    const std::uint32_t unknown = reach > small ? 1U << (small - 1) : 0;
    return {std::max(reach, 1U) - 1, mask >> 1U | unknown};
  }
  friend Loose operator|(Loose left, Loose right) {
    return {std::max(left.reach, right.reach), left.mask | right.mask};
  }
};

/// The names of the binders around a subterm.
class Scope {
public:
  Scope() = default;
  /// Binds `hints`, outermost first, under names that all differ.
  explicit Scope(std::span<const std::string_view> hints);

  void bind(std::string_view name);
  void unbind();

  [[nodiscard]] std::optional<std::uint32_t> index_of(std::string_view name) const;
  [[nodiscard]] std::string_view name_of(std::uint32_t index) const;
  /// Outermost first.
  [[nodiscard]] std::span<const std::string_view> names() const { return names_; }
  [[nodiscard]] std::uint32_t size() const { return names_.size(); }

  /// The name to print for a binder: `hint`, unless that would capture a variable of its body,
  /// be it bound further out or one that `is_free`. It lasts as long as the scope.
  std::string_view choose(std::string_view hint, Loose body,
                          llvm::function_ref<bool(std::string_view)> is_free = nullptr);

private:
  std::vector<std::string_view> names_;
  /// For each name, its places in `names_`.
  llvm::StringMap<llvm::SmallVector<std::uint32_t, 1>> places_;
};

} // namespace pcfc::calculi
