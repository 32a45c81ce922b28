// Runs a system of rewriting rules, outermost and leftmost first.
#pragma once

#include "calculi/lam/term.h"
#include "support/stepper.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <optional>
#include <string_view>

namespace pcfc::calculi::lam {

struct Rewrite {
  std::string_view rule;
  Term result;
};

/// The rule that applies at the root of a term, if any. A step may turn its parent into a redex,
/// but no node further out.
using Rules = llvm::function_ref<std::optional<Rewrite>(const Term&)>;

Term normal_form(Term term, Rules rules, support::Stepper& stepper);

} // namespace pcfc::calculi::lam
