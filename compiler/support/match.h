// Pattern matching on a std::variant, with one lambda for each alternative.
#pragma once

#include <concepts>
#include <utility>
#include <variant>

namespace pcfc::support {

template <typename... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};

/// For one case that serves several alternatives. Unlike a bare `auto`, it does not take in an
/// alternative that is added later, which is then a compile error.
template <typename Kind, typename... Kinds>
concept OneOf = (std::same_as<Kind, Kinds> || ...);

template <typename Variant, typename... Cases>
decltype(auto) match(Variant&& value, Cases... cases) {
  return std::visit(Overloaded<Cases...>{std::move(cases)...}, std::forward<Variant>(value));
}

} // namespace pcfc::support
