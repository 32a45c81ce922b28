#include "support/components.h"

#include <llvm/ADT/SCCIterator.h>
#include <llvm/ADT/STLExtras.h>

namespace pcfc::support {
namespace {

struct Vertex {
  std::uint32_t index = 0;
  std::vector<const Vertex*> targets;
};

// NOLINTBEGIN(readability-identifier-naming): LLVM fixes these names.
struct Traits {
  using NodeRef = const Vertex*;
  using ChildIteratorType = std::vector<NodeRef>::const_iterator;
  static NodeRef getEntryNode(NodeRef root) { return root; }
  static ChildIteratorType child_begin(NodeRef vertex) { return vertex->targets.begin(); }
  static ChildIteratorType child_end(NodeRef vertex) { return vertex->targets.end(); }
};
// NOLINTEND(readability-identifier-naming)

} // namespace

std::vector<Component> components_of(const Graph& graph, llvm::ArrayRef<std::uint32_t> roots) {
  std::vector<Vertex> vertices(graph.size());
  for (std::uint32_t index = 0; index < graph.size(); ++index) {
    vertices[index].index = index;
    for (const std::uint32_t target : graph[index])
      vertices[index].targets.push_back(&vertices[target]);
  }
  // LLVM's search has one entry, whose component comes last.
  Vertex root;
  for (const std::uint32_t index : roots)
    root.targets.push_back(&vertices[index]);

  std::vector<Component> components;
  for (auto found = llvm::scc_iterator<const Vertex*, Traits>::begin(&root);
       found->front() != &root; ++found) {
    Component& component = components.emplace_back(Component{.has_cycle = found.hasCycle()});
    for (const Vertex* vertex : llvm::reverse(*found))
      component.members.push_back(vertex->index);
  }
  return components;
}

} // namespace pcfc::support
