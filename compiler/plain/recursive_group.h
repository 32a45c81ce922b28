// Recognises the fixed points that are just functions calling one another.
#pragma once

#include "lrec/program.h"

#include <optional>

namespace pcfc::plain {

/// For the argument of Y. If it is `\p. t`, where t gives names to p or to its components and then
/// is a function, or a tuple of functions and numerals, this is that function or tuple. None of
/// the names needs p to be evaluated, so each member can refer to the others directly.
std::optional<lrec::TermId> find_recursive_group(const lrec::Program& program,
                                                 lrec::TermId functional);

/// The term under any copies of variables and erasures, which the plain form forgets.
lrec::TermId skip_bookkeeping(const lrec::Program& program, lrec::TermId term);

} // namespace pcfc::plain
