// L_rec for other readers: as a drawing, as JSON, and in the paper's two other systems.
#pragma once

#include "lrec/program.h"
#include "support/diagnostic.h"
#include "support/source.h"

#include <string>

namespace pcfc::lrec {

/// A graph with a tree for each definition and result, and a wire from each binder to its use.
std::string to_dot(const Program& program);

/// One line. Types are numbered in a table, since written out they can be exponentially large.
std::string to_json(const Program& program, const support::SourceFile& source);

/// Rewrites every `rec` and `Y` into `iter` and `mu`. Warns at each unbounded recursor, because
/// the encoding counts its steps before it takes any.
Program to_lmu(Program program, support::Diagnostics& diagnostics);

/// A program that is closed at construction: the free variables of each iterated function travel
/// in the iteration's state. Reports each variable that cannot, then throws Rejected.
Program to_closed(Program program, support::Diagnostics& diagnostics);

} // namespace pcfc::lrec
