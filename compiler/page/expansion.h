// Pure L_rec, with what each term of the program has become in it.
#pragma once

#include "lrec/program.h"

#include <llvm/ADT/DenseMap.h>

namespace pcfc::page {

struct Expansion {
  /// Its tables still hold the terms as they were written. The encodings' definitions have no span.
  lrec::Program pure;
  llvm::DenseMap<lrec::TermId, lrec::TermId> of_written;
};

/// Throws a `rejected` Failure as soon as it is clear that the page could not show the result.
Expansion expansion_of(lrec::Program linear);

} // namespace pcfc::page
