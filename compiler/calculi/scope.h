// Between names and de Bruijn indices. Terms hold indices, and a binder's name is only a hint.
#pragma once

#include "support/scope.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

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

  void bind(std::string_view name) { levels_.bind(name, size()); }
  void unbind() { levels_.shrink(size() - 1); }

  [[nodiscard]] std::optional<std::uint32_t> index_of(std::string_view name) const;
  [[nodiscard]] std::string_view name_of(std::uint32_t index) const;
  /// Outermost first.
  [[nodiscard]] std::span<const std::string_view> names() const { return levels_.names(); }
  [[nodiscard]] std::uint32_t size() const { return levels_.size(); }
  [[nodiscard]] support::NearestName nearest(std::string_view misspelt) const {
    return levels_.nearest(misspelt);
  }

  /// The name to print for a binder: `hint`, unless that would capture a variable of its body,
  /// be it bound further out or one that `is_free`. It lasts as long as the scope.
  std::string_view choose(std::string_view hint, Loose body,
                          llvm::function_ref<bool(std::string_view)> is_free = nullptr);

private:
  /// A name means its de Bruijn level: the number of binders outside its own.
  support::Scope<std::uint32_t> levels_;
};

} // namespace pcfc::calculi
