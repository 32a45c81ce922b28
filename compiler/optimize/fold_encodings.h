// Idiom recognition: finds the expansions of derived forms by their shape, and folds them back, so
// that later passes see arithmetic and `Y` instead of the recursors that encode them.
// Requires: well-typed, linear L_rec.
//
//   \n. rec <n, 0> 1 (\x. S x) (\i. i)                 becomes   succ
//   rec <1, 0> 0 f (\x. let <y, z> = x in <S y, z>)    becomes   Y f
//
// A fold is the inverse of an expansion, so it is exact on partial and infinite numbers too.
#pragma once

#include "lrec/program.h"
#include "optimize/report.h"

namespace pcfc::optimize {

/// Counts each fold in `report.rules`, as "fold-succ", "fold-Y" and so on.
lrec::Program fold_encodings(lrec::Program program, Report& report);

} // namespace pcfc::optimize
