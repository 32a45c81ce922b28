#include "rec/groups.h"

#include <llvm/ADT/GraphTraits.h>
#include <llvm/ADT/SCCIterator.h>

#include <algorithm>

namespace pcfc::rec {
namespace {

struct Vertex {
  EquationId equation;
  std::vector<const Vertex*> callees;
};

// NOLINTBEGIN(readability-identifier-naming): LLVM fixes these names.
struct CallGraph {
  using NodeRef = const Vertex*;
  using ChildIteratorType = std::vector<NodeRef>::const_iterator;
  static NodeRef getEntryNode(NodeRef root) { return root; }
  static ChildIteratorType child_begin(NodeRef vertex) { return vertex->callees.begin(); }
  static ChildIteratorType child_end(NodeRef vertex) { return vertex->callees.end(); }
};
// NOLINTEND(readability-identifier-naming)

} // namespace

void find_groups(Program& program, const Calls& calls) {
  support::IdVector<EquationId, Vertex> vertices(program.equations.size());
  Vertex root;
  for (const EquationId equation : program.equations.ids()) {
    root.callees.push_back(&vertices[equation]);
    vertices[equation].equation = equation;
    for (const EquationId callee : calls[equation])
      vertices[equation].callees.push_back(&vertices[callee]);
  }
  // Components come callees first, so the root's is the last.
  for (auto component = llvm::scc_iterator<const Vertex*, CallGraph>::begin(&root);
       component->front() != &root; ++component) {
    Group group{.recursive = component.hasCycle()};
    for (const Vertex* vertex : *component)
      group.equations.push_back(vertex->equation);
    std::ranges::sort(group.equations);
    program.declarations[program.equations[group.equations.front()].declaration].groups.push_back(
        group);
  }
}

} // namespace pcfc::rec
