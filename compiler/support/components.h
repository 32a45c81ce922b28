// The strongly connected components of a graph: in a call graph, the groups of mutual recursion.
#pragma once

#include <llvm/ADT/ArrayRef.h>

#include <cstdint>
#include <vector>

namespace pcfc::support {

/// For each vertex, those that it has an edge to.
using Graph = std::vector<std::vector<std::uint32_t>>;

struct Component {
  /// In the order in which a depth-first search meets them.
  std::vector<std::uint32_t> members = {};
  bool has_cycle = false;
};

/// The components that `roots` reach. Each has edges only to itself and to earlier ones.
std::vector<Component> components_of(const Graph& graph, llvm::ArrayRef<std::uint32_t> roots);

} // namespace pcfc::support
