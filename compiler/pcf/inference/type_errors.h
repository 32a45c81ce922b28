// The wording of type errors: both types, where each came from, and what to try.
#pragma once

#include "pcf/inference/unify.h"

#include <cstdint>

namespace pcfc::pcf {

enum class Reason : std::uint8_t {
  context,
  argument, ///< Of the Apply `because`.
  operand,  ///< Of the Binary `because`.
  test,     ///< Of the If or Recursor `because`.
  branch,   ///< The other branch is `because`.
  annotation,
  pattern,
  recursion, ///< The uses of a name within its own definition.
};

/// The type that a term must have, and why.
struct Expectation {
  /// None if any type will do.
  TypeId type = {};
  Reason reason = Reason::context;
  TermId because = {};
};

/// What stands at `where` has the type `found`, which does not meet the expectation.
support::Diagnostic& report_mismatch(const TypedProgram& program, support::Span where, TypeId found,
                                     const Expectation& expectation, Conflict conflict,
                                     support::Diagnostics& diagnostics);

support::Diagnostic& report_not_a_function(const TypedProgram& program, Apply apply,
                                           support::Diagnostics& diagnostics);

} // namespace pcfc::pcf
