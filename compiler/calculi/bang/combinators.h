// Linear combinatory completeness (Theorem 7.3), for the combinators of Definition 7.2:
//
//     I x = x              K x !y = x            D !x = x      F !x !y = !(x y)
//     B x y z = x (y z)    W x !y = x !y !y      δ !x = !!x
//     C x y z = x z y
#pragma once

#include "calculi/bang/term.h"

namespace pcfc::calculi::bang {

/// A term without binders that equals the linear `term`. The combinators in it are free names.
Term to_combinators(const Term& term);

} // namespace pcfc::calculi::bang
