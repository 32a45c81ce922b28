// The generators of whole programs, other than that of pcf_generator.h.
#pragma once

#include "dialect/dialect.h"
#include "generate/chooser.h"

namespace pcfc::tools {

/// A program that takes two numbers.
Generated generate_lrec(Chooser& chooser);
/// A term whose type has an arrow in it.
Generated generate_lrec_function(Chooser& chooser);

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

Generated generate_rec(Chooser& chooser);

/// A term of PCF that uses the variable `number`, or more often nothing. It takes a copy of the
/// chooser, so that a new hazard leaves the rest of each program and its arguments as they were.
std::string generate_hazard(Chooser chooser, const std::string& number);

/// Each takes one argument, its size.
Generated generate_costly_pcf(Chooser& chooser);
Generated generate_costly_lrec(Chooser& chooser);

/// No numeral in it is above `largest`.
std::string generate_for_dialect(const dialect::Dialect& dialect, std::uint64_t largest,
                                 Chooser& chooser);

} // namespace pcfc::tools
