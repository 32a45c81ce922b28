// Random L_rec that is linear by construction, with lazy numbers and unbounded recursors.
// Its numbers stay small, since the paper's machine counts in unary.
#pragma once

#include "generate/chooser.h"

namespace pcfc::tools {

/// A program that takes two numbers.
Generated generate_lrec(Chooser& chooser);

struct LrecShape {
  /// About so many constructs.
  int size = 14;
  int type_depth = 2;
  /// The type is N, or a tuple of numbers.
  bool is_data = false;
  /// The term lies in System L: it has no Y, no mu and no recursor with an update.
  bool is_total = false;
};

struct LrecTerm {
  std::string text;
  std::string type;
};

/// A closed term of a random type. It is an atom, and uses no definition.
LrecTerm generate_lrec_term(std::uint64_t seed, const LrecShape& shape);

} // namespace pcfc::tools
