// Tells the code that runs once from the code that loops, since only the latter repays optimising.
#pragma once

#include "lower/code.h"
#include "plain/call_graph.h"

namespace pcfc::lower {

using Heats = support::IdVector<plain::FunctionId, Heat>;

Heats find_heats(const plain::Program& program, const plain::CallGraph& graph);

} // namespace pcfc::lower
