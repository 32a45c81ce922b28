// Draws L_rec for Graphviz.
#pragma once

#include "lrec/program.h"

#include <string>

namespace pcfc::lrec {

/// A graph with a tree for each definition and result, and a wire from each binder to its use.
std::string to_dot(const Program& program);

} // namespace pcfc::lrec
