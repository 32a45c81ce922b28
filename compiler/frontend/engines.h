// Running a program on the reference engines.
#pragma once

#include "frontend/frontend.h"

namespace pcfc::frontend {

/// Runs on the engine that the options name.
void evaluate(Frontend& program, const Evaluation& evaluation);

/// `program` is the L_rec of `source`, whose options name the engine. Engine::source is the
/// machine.
void evaluate_lrec(Frontend& source, lrec::Program program, const Evaluation& evaluation);

} // namespace pcfc::frontend
