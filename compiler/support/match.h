// Pattern matching on a std::variant, with one lambda for each alternative.
#pragma once

#include <utility>
#include <variant>

namespace pcfc::support {

template <typename... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};

template <typename Variant, typename... Cases>
decltype(auto) match(Variant&& value, Cases... cases) {
  return std::visit(Overloaded<Cases...>{std::move(cases)...}, std::forward<Variant>(value));
}

} // namespace pcfc::support
