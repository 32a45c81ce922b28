// The three operational semantics of "Linear Recursion". None recurses on the depth of a run.
#pragma once

#include "semantics/term.h"
#include "support/failure.h"
#include "support/stepper.h"

#include <cstddef>
#include <optional>
#include <string_view>

namespace pcfc::semantics {

/// Sees a transition, and the term that it takes apart or that has waited for its value.
using TransitionWatcher = llvm::function_ref<void(std::string_view rule, const Term& subject)>;

/// Table 6, from (term, []) to (value, []).
Term run_machine(Term term, support::Strategy strategy, support::Stepper& stepper,
                 TransitionWatcher watcher = nullptr);

/// `depth` counts the derivations that wait. The last premise of a rule has its conclusion's depth.
class DerivationWatcher {
public:
  virtual ~DerivationWatcher() = default;
  virtual void goal(std::size_t depth, const Term& term) = 0;
  /// The rule for the latest goal that has no value yet.
  virtual void rule(std::string_view name) = 0;
  /// The value of every goal at this depth.
  virtual void value(std::size_t depth, const Term& term) = 0;
};

/// Table 5: the V with term ⇓ V, by name or by value.
Term derive(Term term, support::Strategy strategy, support::Stepper& stepper,
            DerivationWatcher* watcher = nullptr);

struct Contraction {
  std::string_view rule;
  Term reduct;
};
/// One step of closed reduction at the root: Tables 1 and 4, the rules of `mu`, and derived.h.
std::optional<Contraction> contract(const Term& term, std::uint64_t most_bits = support::any_bits);

/// A `put` under an abstraction must wait for the call.
enum class Reach : bool { outside_abstractions, everywhere };
inline Reach reach_in(const lrec::Program& program) {
  return program.formats.empty() ? Reach::everywhere : Reach::outside_abstractions;
}

/// Sees the whole term before a step. `redex` is a cell, the only one, around the redex.
using ContractionWatcher =
    llvm::function_ref<void(std::string_view rule, const Term& whole, const Term& redex)>;

/// Contracts the leftmost outermost redex until there is none. Derived forms need a watcher.
Term normalize(Term term, support::Stepper& stepper, Reach reach = Reach::everywhere,
               ContractionWatcher watcher = nullptr);

/// Tells the stepper which of the program's own definitions `term` has come from, if any.
inline void enter(support::Stepper& stepper, const Term& term) {
  if (const lrec::Definition* const owner = term->origin.definition;
      owner && owner->span.size() > 0)
    stepper.enter(owner->span);
}

/// Keeps a runaway recursion from taking all the memory there is.
inline void check_stack(std::size_t frames) {
  constexpr std::size_t most_frames = 4'000'000;
  if (frames > most_frames)
    throw support::Failure(support::ExitStatus::exhausted,
                           "out of stack: the engine has more than 4,000,000 frames");
}

} // namespace pcfc::semantics
