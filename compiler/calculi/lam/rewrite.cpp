#include "calculi/lam/rewrite.h"

#include "calculi/lam/print.h"
#include "calculi/zipper.h"

#include <utility>

namespace pcfc::calculi::lam {

Term normal_form(Term term, Rules rules, support::Stepper& stepper) {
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
      stepper.step(step->rule, state);
      zipper.replace(std::move(step->result));
    }
  } while (zipper.next(true));
  return zipper.focus();
}

} // namespace pcfc::calculi::lam
