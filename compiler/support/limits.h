// The sizes beyond which pcfc refuses a program.
#pragma once

#include <cstddef>

namespace pcfc::support::limits {

constexpr std::size_t source_bytes = std::size_t{64} << 20;
constexpr std::size_t nesting = 100'000;
constexpr std::size_t instances = 1'000'000;
constexpr std::size_t type_nodes = 1'000'000;
constexpr std::size_t pure_nodes = 10'000'000;
/// Of one term in an explanation.
constexpr std::size_t shown_nodes = 1'000'000;

} // namespace pcfc::support::limits
