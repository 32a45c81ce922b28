// Tells the code that runs once from the code that loops, since only the latter repays optimising.
#pragma once

#include "lrec/plain/call_graph.h"
#include "machine/code.h"

namespace pcfc::machine {

using Heats = support::IdVector<lrec::plain::FunctionId, Heat>;

Heats find_heats(const lrec::plain::Program& program, const lrec::plain::CallGraph& graph);

} // namespace pcfc::machine
