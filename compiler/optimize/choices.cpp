// Case-of-case: moves a test or a split of an `ifz` into the branches of that `ifz`, where the
// outer test can often be decided, and the components are known.
// Requires: a constant among the inner branches, or for a split, a pair that holds a closure or a
// pair. Outer code that is copied must be small.
//
//   ifz (ifz a then 1 else 0) then b else c
//   let <u, f> = ifz a then <0, g> else p in f x
// become
//   ifz a then c else b
//   ifz a then g x else let <u, f> = p in f x
//
// Divergence is kept: the inner test, one inner branch and the outer code for it run, as before.
#include "optimize/passes.h"

#include "optimize/algebra.h"
#include "plain/traverse.h"

#include <llvm/ADT/STLExtras.h>

namespace pcfc::optimize {
namespace {

constexpr std::size_t largest_repeated_branch = 8;
/// The limit when the inner test is a variable: zero_cases.cpp often merges those copies again.
constexpr std::size_t largest_repeated_case = 32;
constexpr std::size_t largest_test = 64;
constexpr std::size_t most_repeated_splits = 4;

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

// The copies share their binders, until the simplifier, which goes on into them, renames each.
const Expr* push_into_subject(Context& context, const Split& outer, support::Span span) {
  if (!outer.subject->is<If>() || !is_smaller_than(largest_repeated_case, outer.body))
    return nullptr;
  Program& program = context.program;
  std::size_t copies = 0;
  bool shows_more = false;
  const Expr* const pushed = map_results(program, outer.subject, [&](const Expr* leaf) {
    ++copies;
    shows_more |= leaf->is<Pair>() && llvm::any_of(children(leaf), [&](const Expr* component) {
                    return program.is_construction(component);
                  });
    return program.make(Split{outer.first, outer.second, leaf, outer.body}, span);
  });
  if (!shows_more || copies > most_repeated_splits)
    return nullptr;
  context.count(Rule::split_of_test);
  return pushed;
}

} // namespace pcfc::optimize
