// The strongly connected components of a call graph, so that only true cycles need mutual
// recursion.
#pragma once

#include <cstdint>
#include <vector>

namespace pcfc::rec {

/// For each function, those that it calls.
using CallGraph = std::vector<std::vector<std::uint32_t>>;

struct Component {
  /// In ascending order.
  std::vector<std::uint32_t> members = {};
  bool has_cycle = false;
};

/// A component calls only itself and earlier ones.
std::vector<Component> components_of(const CallGraph& graph);

} // namespace pcfc::rec
