#include "lrec/reader/scope.h"
#include "lrec/reader/syntax.h"
#include "lrec/traverse.h"
#include "support/spelling.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

namespace pcfc::lrec::reader {
namespace {

class LinearityChecker {
public:
  LinearityChecker(const Program& tree, support::Diagnostics& diagnostics)
      : tree_(tree), diagnostics_(diagnostics), states_(tree.variables.size()) {}

  void check(TermId term) {
    const Node& node = tree_.terms[term].node;
    if (const auto* use = std::get_if<Use>(&node)) {
      check_use(use->variable, term);
    } else if (const auto* branch = std::get_if<Branch>(&node)) {
      check_branches(*branch);
    } else {
      for (const TermId child : children(node))
        check(child);
      for (const VariableId variable : binders(node))
        end_scope(variable, term);
    }
  }

private:
  struct State {
    TermId use;
    /// Its scope has ended, or it has had its error.
    bool is_settled = false;
  };
  struct Occurrence {
    VariableId variable;
    TermId use;
  };

  void check_use(VariableId variable, TermId use) {
    State& state = states_[variable];
    if (!state.use.valid()) {
      state.use = use;
      used_.push_back(variable);
    } else if (!std::exchange(state.is_settled, true)) {
      report_second_use(variable, use);
    }
  }

  void end_scope(VariableId variable, TermId binder) {
    State& state = states_[variable];
    if (!std::exchange(state.is_settled, true) && !state.use.valid())
      advise_erasing(
          variable, written_body(tree_, binder),
          diagnostics_.error(tree_.variables[variable].span,
                             fmt::format("the variable {} is never used", quoted(variable))));
  }

  void check_branches(Branch branch) {
    check(branch.test);
    const std::size_t start = used_.size();
    check(branch.zero);
    const std::vector<Occurrence> in_zero = take_outer_uses(start);
    check(branch.positive);
    const std::vector<Occurrence> in_positive = take_outer_uses(start);
    report_unshared(in_zero, in_positive, branch.positive);
    report_unshared(in_positive, in_zero, branch.zero);
    for (const auto& [variable, use] : in_zero)
      check_use(variable, use);
  }

  /// Undoes the uses since `start`, and returns, sorted, those of variables that are bound outside.
  std::vector<Occurrence> take_outer_uses(std::size_t start) {
    std::vector<Occurrence> outer;
    for (; used_.size() > start; used_.pop_back())
      if (State& state = states_[used_.back()]; !state.is_settled)
        outer.push_back({used_.back(), std::exchange(state.use, {})});
    std::ranges::sort(outer, {}, &Occurrence::variable);
    return outer;
  }

  void report_unshared(const std::vector<Occurrence>& these, const std::vector<Occurrence>& others,
                       TermId other_branch) {
    for (const auto& [variable, use] : these)
      if (!std::ranges::binary_search(others, variable, {}, &Occurrence::variable) &&
          !std::exchange(states_[variable].is_settled, true))
        advise_erasing(
            variable, span(other_branch),
            diagnostics_
                .error(span(other_branch),
                       fmt::format("this branch does not use the variable {}", quoted(variable)))
                .note("the other branch uses it here", span(use)));
  }

  void report_second_use(VariableId variable, TermId use) {
    const std::string& name = tree_.variables[variable].name;
    diagnostics_.error(span(use), fmt::format("the variable {} is used twice", quoted(variable)))
        .note("it is first used here", span(states_[variable].use))
        .help(fmt::format("a variable is used exactly once, so copy it: {}",
                          support::quote(fmt::format("copy {0} as {0}1, {0}2 in …", name))));
  }

  void advise_erasing(VariableId variable, support::Span body, support::Diagnostic& error) const {
    const std::string erasure = fmt::format("erase {} in ", tree_.variables[variable].name);
    error.help("a variable is used exactly once, so erase it: " + support::quote(erasure + "…"))
        .insert(body.begin, erasure);
  }

  [[nodiscard]] std::string quoted(VariableId variable) const {
    return support::quote(tree_.variables[variable].name);
  }
  [[nodiscard]] support::Span span(TermId term) const { return tree_.terms[term].span; }

  const Program& tree_;
  support::Diagnostics& diagnostics_;
  support::IdVector<VariableId, State> states_;
  std::vector<VariableId> used_;
};

} // namespace

void check_linearity(const Syntax& syntax, support::Diagnostics& diagnostics) {
  LinearityChecker checker(syntax.tree, diagnostics);
  for (const Item& item : syntax.items)
    if (item.body.valid())
      checker.check(item.body);
}

} // namespace pcfc::lrec::reader
