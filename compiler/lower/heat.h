// Estimates from the call graph how often each function runs. Only hot code repays the compile time
// of a word version.
#pragma once

#include "lower/code.h"
#include "plain/analysis/call_graph.h"

namespace pcfc::lower {

using Heats = support::IdVector<plain::FunctionId, Heat>;

Heats find_heats(const plain::Program& program, const plain::CallGraph& graph);

} // namespace pcfc::lower
