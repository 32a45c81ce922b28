// Case-of-case: moves a test of an `ifz` into the branches of that `ifz`, where the outer test can
// often be decided.
// Requires: a constant among the inner branches. An outer branch that is copied must be small.
//
//   ifz (ifz a then 1 else 0) then b else c
// becomes
//   ifz a then c else b
//
// Divergence is kept: the inner test, one inner branch and one outer branch run, as before.
#include "optimize/passes.h"

#include "optimize/algebra.h"
#include "plain/traverse.h"

namespace pcfc::optimize {
namespace {

constexpr std::size_t largest_repeated_branch = 8;
/// The limit when the inner test is a variable: zero_cases.cpp often merges those copies again.
constexpr std::size_t largest_repeated_case = 32;
constexpr std::size_t largest_test = 64;

bool is_small(const Expr* branch, const If& outer) {
  const std::size_t limit =
      outer.test->as<If>()->test->is<Local>() ? largest_repeated_case : largest_repeated_branch;
  return is_smaller_than(limit, branch);
}

bool is_worth_pushing(const If& outer) {
  if (!outer.test->is<If>() || !is_smaller_than(largest_test, outer.test))
    return false;
  std::size_t zeros = 0;
  std::size_t positives = 0;
  std::size_t others = 0;
  for (const Expr* const leaf : leaves_of(outer.test)) {
    if (leaf->is<Number>())
      ++(leaf->is_number(0) ? zeros : positives);
    else
      ++others;
  }
  // A constant leaf selects one outer branch. Any other leaf needs a copy of both.
  return zeros + positives > 0 && (zeros + others <= 1 || is_small(outer.zero, outer)) &&
         (positives + others <= 1 || is_small(outer.positive, outer));
}

} // namespace

const Expr* push_into_test(Context& context, const If& outer, support::Span span) {
  if (!is_worth_pushing(outer))
    return nullptr;
  context.count(Rule::test_of_test);
  const auto copy = [&](const Expr* branch) {
    return is_small(branch, outer) ? substitute(context.program, branch) : branch;
  };
  Algebra algebra(context, span);
  return algebra.map_leaves(outer.test, [&](const Expr* leaf) {
    return algebra.branch(leaf, copy(outer.zero), copy(outer.positive));
  });
}

} // namespace pcfc::optimize
