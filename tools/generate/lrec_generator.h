// Random L_rec that is linear by construction, with lazy numbers and unbounded recursors.
// Its numbers stay small, since the paper's machine counts in unary.
#pragma once

#include "generate/chooser.h"

namespace pcfc::tools {

Generated generate_lrec(Chooser& chooser);

} // namespace pcfc::tools
