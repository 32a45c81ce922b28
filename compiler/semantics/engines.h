// The three operational semantics of "Linear Recursion". None recurses on the depth of a run.
#pragma once

#include "semantics/term.h"
#include "support/failure.h"
#include "support/stepper.h"

#include <cstddef>
#include <optional>
#include <string_view>

namespace pcfc::semantics {

/// Table 6, from (term, []) to (value, []).
Term run_machine(Term term, support::Strategy strategy, support::Stepper& stepper);

/// Table 5: the V with term ⇓ V, by name or by value.
Term derive(Term term, support::Strategy strategy, support::Stepper& stepper);

struct Contraction {
  std::string_view rule;
  Term reduct;
};
/// One step of closed reduction at the root: Tables 1 and 4, and the rules of `mu`.
std::optional<Contraction> contract(const Term& term);

/// A `put` under an abstraction must wait for the call.
enum class Reach : bool { outside_abstractions, everywhere };

/// Contracts the leftmost outermost redex until there is none.
Term normalize(Term term, support::Stepper& stepper, Reach reach = Reach::everywhere);

/// Keeps a runaway recursion from taking all the memory there is.
inline void check_stack(std::size_t frames) {
  constexpr std::size_t most_frames = 4'000'000;
  if (frames > most_frames)
    throw support::Failure(support::ExitStatus::exhausted,
                           "out of stack: the engine has more than 4,000,000 frames");
}

} // namespace pcfc::semantics
