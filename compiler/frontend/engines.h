// Running a program on the reference engines.
#pragma once

#include "frontend/frontend.h"

namespace pcfc::frontend {

/// Runs on the engine that the options name.
void evaluate(Frontend& program, const Evaluation& evaluation);

/// `program` is the L_rec of `source`, whose options name the engine. Engine::source is the
/// machine.
void evaluate_lrec(Frontend& source, lrec::Program program, const Evaluation& evaluation);

/// The values that `words` give to the last result of `program`, which is the L_rec of `source`.
/// Throws a usage Failure if they do not fit.
std::vector<support::Natural> lrec_arguments(Frontend& source, const lrec::Program& program,
                                             std::span<const std::string> words);

/// A line that says in which definition a run has stopped, after a line end. Empty if in none.
std::string where_stopped(const support::Stepper& stepper, const support::SourceFile& source);

} // namespace pcfc::frontend
