#include "calculi/lam/rewrite.h"

#include "calculi/lam/lam.h"
#include "calculi/zipper.h"

#include <llvm/ADT/SmallString.h>

#include <utility>

namespace pcfc::calculi::lam {

Term normal_form(Term term, Rules rules, support::Stepper& stepper) {
  constexpr unsigned longest_rule = std::string_view("RVarLift{}").size();
  Zipper<Calculus> zipper(std::move(term));
  const auto state = [&](unsigned columns) {
    const auto window = zipper.window();
    return (window.whole ? "" : "… ") + print(window.term, Room::columns(columns));
  };
  // The parent of what has just been rewritten goes first. Failing that, the focus stays put.
  const auto next_rewrite = [&] {
    if (!zipper.at_root()) {
      const unsigned slot = zipper.up();
      if (std::optional<Rewrite> outer = rules(zipper.focus()))
        return outer;
      zipper.down(slot);
    }
    return rules(zipper.focus());
  };
  do {
    for (std::optional<Rewrite> step = rules(zipper.focus()); step; step = next_rewrite()) {
      // Padded to the longest name, so that the terms of a trace line up.
      llvm::SmallString<longest_rule> label(step->rule);
      label.resize(longest_rule, ' ');
      stepper.step(label.str(), state);
      zipper.replace(std::move(step->result));
    }
  } while (zipper.next(true));
  return zipper.focus();
}

} // namespace pcfc::calculi::lam
