// From a program to the terms of the reference engines.
#pragma once

#include "lrec/program.h"
#include "semantics/term.h"

#include <vector>

namespace pcfc::semantics {

/// Whether each definition is put in a cell, so that it is evaluated once.
enum class Definitions : bool { unfolded, shared };

/// A closed term for each result. The program has no derived form but `iter` and `mu`, and must
/// outlive the terms, which use its names. Each `put` writes to `out`.
std::vector<Term> load(const lrec::Program& program, Definitions definitions, std::ostream& out);

} // namespace pcfc::semantics
