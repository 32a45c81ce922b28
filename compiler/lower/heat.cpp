// Estimates from the call graph how often each function runs. Only hot code repays the compile time
// of a word version.
#include "lower/passes.h"

#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace pcfc::lower {

Heats find_heats(const plain::Program& program, const plain::CallGraph& graph) {
  Heats heats(program.functions.size(), Heat::once);
  const auto warm = [&](plain::FunctionId function, Heat heat) {
    if (program.arity(function) > 0)
      heats[function] = std::max(heats[function], heat);
  };
  // Callers come first.
  for (const plain::CallGraph::Group& group : llvm::reverse(graph.groups())) {
    for (const plain::FunctionId function : group) {
      if (graph.is_recursive(function))
        warm(function, Heat::in_loop);
      else if (graph.references(function) > 1)
        warm(function, Heat::unknown);
      plain::for_each_node(program.functions[function].body, [&](const plain::Expr* expr) {
        // Any loop might call a closure.
        if (const auto* const call = expr->as<plain::Call>())
          warm(call->callee, program.is_closure(expr) ? Heat::in_loop : heats[function]);
      });
    }
  }
  return heats;
}

} // namespace pcfc::lower
