// The front end of REC as a whole: parse, then check names and arities.
#pragma once

#include "rec/syntax.h"
#include "support/diagnostic.h"
#include "support/source.h"

#include <string>

namespace pcfc::rec {

/// Reports independent errors in the order of the text, and throws Rejected after any.
/// With `total`, recursion is an error.
Program read(const support::SourceFile& source, support::Diagnostics& diagnostics,
             bool total = false);

/// As in "int -> int -> int".
std::string describe(const Equation& equation);

/// What `check` prints: a line "name : type" for each top-level equation, and "- : int" for each
/// result.
std::string describe(const Program& program);

} // namespace pcfc::rec
