// PCF to L_rec: Table 7 and Definition 4 of "Linear Recursion".
#pragma once

#include "lrec/program.h"
#include "pcf/infer.h"
#include "support/diagnostic.h"
#include "support/scalar.h"

namespace pcfc::translate {

/// Instantiates polymorphic definitions and replaces each construct by L_rec's. Variables still
/// occur any number of times. `numbers` is how results write a `nat`: REC's are integers.
/// Throws Rejected at the limit on instances.
lrec::Program desugar(const pcf::TypedProgram& program, support::Diagnostics& diagnostics,
                      support::Scalar numbers = support::Scalar::natural);

/// `desugar`, then lrec::linearize.
lrec::Program translate(const pcf::TypedProgram& program, support::Diagnostics& diagnostics,
                        support::Scalar numbers = support::Scalar::natural);

} // namespace pcfc::translate
