// The steps from one form of a program to the next, after translate_to_lrec. `source` gives the
// options, and collects the remarks.
#pragma once

#include "pipeline/pipeline.h"

namespace pcfc::pipeline {

/// Goes through the plain form and back. The result is linear and typed afresh, which shows that
/// the optimiser keeps to the calculus. At -O0 the result is `linear` itself.
lrec::Program optimize(lrec::Program linear, frontend::Frontend& source,
                       support::PassManager& passes);
/// Drops the copies and erasures, and lifts every λ.
plain::Program read_back(lrec::Program linear, support::PassManager& passes);
/// Adds closures, thunks and reference counts.
lower::Program to_register_code(const plain::Program& plain, frontend::Frontend& source,
                                const support::PassManager& passes);

/// Leaves only the paper's eight constructs, numerals, definitions, `put` and `⊥`.
lrec::Program expand(lrec::Program linear, const Expander& expander, support::PassManager& passes);
/// Gives one instruction for each rule of Table 6.
stack::Program to_stack_code(lrec::Program pure, const frontend::Frontend& source,
                             support::PassManager& passes);

/// The passes that can be turned off.
support::PassNames optional_passes();
/// The passes that the program can be printed after.
support::PassNames printable_passes();

} // namespace pcfc::pipeline
