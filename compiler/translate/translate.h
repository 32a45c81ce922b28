// PCF to L_rec: Table 7 and Definition 4 of "Linear Recursion".
#pragma once

#include "lrec/program.h"
#include "pcf/inference/infer.h"
#include "support/diagnostic.h"
#include "support/scalar.h"
#include "support/stepper.h"

namespace pcfc::translate {

struct Options {
  /// By name and by need give the same L_rec. The others have their order spelt out in it.
  support::Strategy strategy = support::Strategy::name;
  /// REC's `nat`s are the codes of integers, and print as those.
  bool prints_integers = false;
};

/// Throws Rejected at the limit on instances. An Unresolved name stands for some closed term of
/// its type, so that a part of a program can be translated without the rest.
lrec::Program translate(const pcf::TypedProgram& program, support::Diagnostics& diagnostics,
                        Options options = {});

} // namespace pcfc::translate
