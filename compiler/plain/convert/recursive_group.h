// Recognises the uses of Y that only define recursive or mutually recursive functions. These
// compile to direct calls, with no Y left to unroll at run time.
#pragma once

#include "lrec/program.h"

#include <optional>

namespace pcfc::plain {

/// `functional` is the argument of Y. Suppose it is `\p. t`, where t only names p or components of
/// p, and ends in a function or in a tuple of functions and numerals. Then returns that function or
/// tuple. Binding the names does not evaluate p, so the members can refer to one another directly.
std::optional<lrec::TermId> find_recursive_group(const lrec::Program& program,
                                                 lrec::TermId functional);

/// Skips the copies of variables and the erasures at the top of `term`. The plain form has neither.
lrec::TermId skip_bookkeeping(const lrec::Program& program, lrec::TermId term);

} // namespace pcfc::plain
