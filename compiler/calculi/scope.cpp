#include "calculi/scope.h"

#include <string>

namespace pcfc::calculi {

Scope::Scope(std::span<const std::string_view> hints) {
  constexpr Loose every_index{UINT32_MAX, UINT32_MAX};
  for (const std::string_view hint : hints)
    bind(choose(hint, every_index));
}

std::optional<std::uint32_t> Scope::index_of(std::string_view name) const {
  const std::uint32_t* const level = levels_.find(name);
  return level != nullptr ? std::optional(size() - 1 - *level) : std::nullopt;
}

std::string_view Scope::name_of(std::uint32_t index) const {
  return names()[size() - 1 - index];
}

std::string_view Scope::choose(std::string_view hint, Loose body,
                               llvm::function_ref<bool(std::string_view)> is_free) {
  const auto captures = [&](std::string_view name) {
    const std::optional<std::uint32_t> index = index_of(name);
    return (index && body.may_contain(*index + 1)) || (is_free && is_free(name));
  };
  if (!captures(hint))
    return hint;
  std::string name = std::string(hint) + "'";
  // The binders further out have smaller numbers, so the first one tried is nearly always free.
  for (std::uint32_t number = size(); captures(name); ++number)
    name = std::string(hint) + std::to_string(number);
  return levels_.intern(name);
}

} // namespace pcfc::calculi
