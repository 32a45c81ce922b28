// Running L_rec on the paper's reference engines.
#pragma once

#include "driver/frontend.h"

namespace pcfc::driver {

/// Engine::source stands for the stack machine.
void evaluate_lrec(lrec::Program program, Engine engine, support::Strategy strategy,
                   const Evaluation& evaluation);

} // namespace pcfc::driver
