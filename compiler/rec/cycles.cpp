#include "rec/cycles.h"

#include <llvm/ADT/SCCIterator.h>

#include <algorithm>

namespace pcfc::rec {
namespace {

struct Vertex {
  std::uint32_t index = 0;
  std::vector<const Vertex*> callees;
};

// NOLINTBEGIN(readability-identifier-naming): LLVM fixes these names.
struct Traits {
  using NodeRef = const Vertex*;
  using ChildIteratorType = std::vector<NodeRef>::const_iterator;
  static NodeRef getEntryNode(NodeRef root) { return root; }
  static ChildIteratorType child_begin(NodeRef vertex) { return vertex->callees.begin(); }
  static ChildIteratorType child_end(NodeRef vertex) { return vertex->callees.end(); }
};
// NOLINTEND(readability-identifier-naming)

} // namespace

std::vector<Component> components_of(const CallGraph& graph) {
  std::vector<Vertex> vertices(graph.size());
  Vertex root;
  for (std::uint32_t index = 0; index < graph.size(); ++index) {
    root.callees.push_back(&vertices[index]);
    vertices[index].index = index;
    for (const std::uint32_t callee : graph[index])
      vertices[index].callees.push_back(&vertices[callee]);
  }
  std::vector<Component> components;
  for (auto found = llvm::scc_iterator<const Vertex*, Traits>::begin(&root);
       found->front() != &root; ++found) {
    Component& component = components.emplace_back(Component{.has_cycle = found.hasCycle()});
    for (const Vertex* vertex : *found)
      component.members.push_back(vertex->index);
    std::ranges::sort(component.members);
  }
  return components;
}

} // namespace pcfc::rec
