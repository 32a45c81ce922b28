// Lily: reading, checking, running and translating its programs.
#pragma once

#include "calculi/bang/term.h"
#include "calculi/lily/program.h"
#include "calculi/lily/syntax.h"
#include "calculi/lily/term.h"
#include "support/diagnostic.h"
#include "support/source.h"
#include "support/stepper.h"

#include <memory>
#include <string>

namespace pcfc::calculi::lily {

/// Reports the first syntax error of each item, then throws Rejected if there was one.
syntax::Program parse(const support::SourceFile& source, support::Diagnostics& diagnostics);

/// Reports the errors of every item, then throws Rejected if there was one.
std::unique_ptr<Program> check(const syntax::Program& syntax, support::Diagnostics& diagnostics);

/// The value as a closed term, or as a number if its type is `forall a. !(a -o a) -o a -o a`.
std::string evaluate(const Item& result, support::Strategy strategy, Program& program,
                     support::Stepper& stepper);

/// Reduces a closed, well-typed term to a value. `strategy` is `name` or `value`.
Term reduce_to_value(Term term, support::Strategy strategy, Program& program,
                     support::Stepper& stepper);

/// `term` is closed. In the result only `u` is free, which stands for every type.
bang::Term to_surface(const Term& term, bang::Terms& terms);

} // namespace pcfc::calculi::lily
