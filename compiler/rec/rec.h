// REC: reading, running and translating its programs.
#pragma once

#include "pcf/inference/infer.h"
#include "rec/syntax.h"
#include "support/diagnostic.h"
#include "support/source.h"
#include "support/stepper.h"

#include <iosfwd>
#include <span>
#include <string>

namespace pcfc::rec {

/// For those who write `fn x => …`, which both the parser and the resolver meet.
constexpr std::string_view advice_on_functions =
    "REC has no `fn`, since a function is not a value: give it an equation, as in `f(x) = …`";

/// Reports independent errors in the order of the text, and throws Rejected after any.
/// With `total`, recursion is an error.
Program read(const support::SourceFile& source, support::Diagnostics& diagnostics,
             bool total = false);

/// As in "int -> int -> int".
std::string describe(const Equation& equation);

/// What `check` prints: a line "name : type" for each top-level equation, and "- : int" for each
/// result.
std::string describe(const Program& program);

/// After a syntax error it goes on with the next item. Throws Rejected only at a limit.
Program parse(const support::SourceFile& source, support::Diagnostics& diagnostics);

/// Reports every error, and fills in the groups of the declarations.
void resolve(Program& program, support::Diagnostics& diagnostics);

/// Prints each result on a line of its own, flushed. By need is by name with each argument
/// evaluated at most once. Throws Failure: `usage` if the arguments do not fit, `exhausted` when
/// the run is stopped.
void evaluate(const Program& program, support::Strategy strategy,
              std::span<const std::string> arguments, support::Stepper& stepper, std::ostream& out);

/// The strategy is part of the PCF program, whose spans point into the REC source.
/// Translate it on with Scalar::integer for its numbers.
pcf::TypedProgram to_pcf(const Program& program, support::Strategy strategy,
                         support::Diagnostics& diagnostics);

/// Whether every terminating run of the body evaluates every parameter, given that each function
/// which it calls evaluates all its arguments.
bool evaluates_all_parameters(const Program& program, EquationId equation);

} // namespace pcfc::rec
