// Running L_rec on the paper's reference engines.
#pragma once

#include "driver/frontend.h"

namespace pcfc::driver {

/// `program` is the L_rec of `source`, whose options name the engine. Engine::source is the
/// machine.
void evaluate_lrec(Frontend& source, lrec::Program program, support::Strategy strategy,
                   const Evaluation& evaluation);

} // namespace pcfc::driver
