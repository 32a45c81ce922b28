// The theorems of "L-types for resource awareness", on generated terms.
#include "unit/calculi/lam_input.h"

#include "calculi/lam/lam.h"
#include "calculi/lam/resource_rules.h"
#include "calculi/zipper.h"

#include <gtest/gtest.h>

#include <set>
#include <vector>

namespace pcfc::calculi::lam {
namespace {

using namespace calculi::testing;
using Indices = std::vector<Index>;

class Generator {
public:
  Generator(unsigned seed, Terms& terms) : dice_(seed), terms_(terms) {}

  /// Any plain term whose free indices are below `reach`.
  Term plain(unsigned reach, unsigned size) {
    if (size == 0)
      return terms_.make(Index{dice_.below(reach)});
    if (dice_.one_in(3))
      return lambda(plain(reach + 1, size - 1));
    const Term function =
        dice_.one_in(3) ? lambda(plain(reach + 1, size / 2)) : plain(reach, size / 2);
    return apply(function, plain(reach, size / 3));
  }

  /// A term whose L-type has just the indices `free`.
  Term typed(Indices free, unsigned size, bool with_resources) {
    if (size == 0 && free.size() == 1)
      return terms_.make(free.front());
    const unsigned smaller = size == 0 ? 0 : size - 1;
    const unsigned choice = size == 0 ? 1 : dice_.below(with_resources ? 7 : 3);
    if (free.empty() || choice == 0) {
      for (Index& index : free)
        ++index.n;
      free.push_back({0});
      return lambda(typed(free, smaller, with_resources));
    }
    if (choice <= 2) {
      Indices sides[2];
      for (const Index& index : free)
        sides[dice_.below(2)].push_back(index);
      const Term function = typed(sides[0], size / 2, with_resources);
      return apply(function, typed(sides[1], size / 2, with_resources));
    }
    std::swap(free[dice_.below(free.size())], free.back());
    const Index index = free.back();
    free.pop_back();
    if (choice == 3)
      return erase(index, typed(free, smaller, with_resources));
    free.insert(free.end(), {index.copy("0"), index.copy("1")});
    return duplicate(index, typed(free, smaller, with_resources));
  }

private:
  Dice dice_;
  Terms& terms_;
};

/// Takes one step, at a redex chosen at random.
std::optional<Rewrite> rewrite_anywhere(const Term& term, Rules rules, Dice& dice) {
  std::vector<Zipper<Calculus>> redexes;
  Zipper<Calculus> search(term);
  do {
    if (rules(search.focus()))
      redexes.push_back(search);
  } while (search.next(true));
  if (redexes.empty())
    return std::nullopt;
  Zipper<Calculus>& chosen = redexes[dice.below(redexes.size())];
  const Rewrite step = rules(chosen.focus()).value();
  chosen.replace(step.result);
  while (!chosen.at_root())
    chosen.up();
  return Rewrite{step.rule, chosen.focus()};
}

/// Rewrites in a random order, and checks that it ends and that each term has the first's L-type.
Term rewrite_keeping_type(Term term, Rules rules, unsigned seed, std::set<std::string_view>& used) {
  const std::string type = check_lam(show(term));
  EXPECT_EQ(type.front(), '[') << type;
  Dice dice(seed);
  for (unsigned steps = 0; steps < 20'000; ++steps) {
    const std::optional<Rewrite> step = rewrite_anywhere(term, rules, dice);
    if (!step)
      return term;
    used.insert(step->rule);
    if (const std::string after = check_lam(show(step->result)); after != type) {
      ADD_FAILURE() << step->rule << " on " << show(term) << " : " << type << " gives " << after;
      return term;
    }
    term = step->result;
  }
  ADD_FAILURE() << "rewriting does not end";
  return term;
}

TEST(LTypeTheorems, Figure6KeepsLTypesInAnyOrder) { // Theorem 1
  std::set<std::string_view> used;
  for (unsigned seed = 0; seed < 100; ++seed) {
    Terms terms;
    const Term term = Generator(seed, terms).typed({{0}, {2}}, 8, false);
    SCOPED_TRACE(show(term));
    support::Stepper stepper;
    ASSERT_EQ(show(rewrite_keeping_type(term, substitution_rule, seed, used)),
              show(normal_form(term, substitution_rule, stepper)));
  }
  EXPECT_EQ(used.size(), 12U);
}

TEST(LTypeTheorems, Figure7KeepsLTypesAndEndsInAnyOrder) { // Theorem 2
  std::set<std::string_view> used;
  for (unsigned seed = 0; seed < 200; ++seed) {
    Terms terms;
    const Term term = Generator(seed, terms).typed({{0}, {1, "01"}, {1, "1"}}, 8, true);
    SCOPED_TRACE(show(term));
    const std::string plain = show(to_plain_term(term));
    ASSERT_EQ(show(to_plain_term(rewrite_keeping_type(term, resource_rule, seed, used))), plain);

    const Term normal = resource_normal_form(term);
    Dice dice(seed);
    ASSERT_FALSE(rewrite_anywhere(normal, resource_rule, dice)) << show(normal);
    ASSERT_EQ(check_lam(show(normal)), "[0, 1_01, 1_1]");
    ASSERT_EQ(show(to_plain_term(normal)), plain);
  }
  EXPECT_EQ(used.size(), 12U);
}

void collect_free(const Term& term, std::uint64_t binders, std::set<Index>& free) {
  if (const auto* index = term.as<Index>(); index != nullptr && index->n >= binders)
    free.insert({index->n - binders});
  for (unsigned slot = 0; const Term* subterm = child(term, slot); ++slot)
    collect_free(*subterm, binders + (term.is<Lambda>() ? 1 : 0), free);
}

TEST(LTypeTheorems, ReadGivesALinearTermThatCanBeMadePlainAgain) { // Proposition 7
  for (unsigned seed = 0; seed < 500; ++seed) {
    Terms terms;
    const Term term = Generator(seed, terms).plain(3, 30);
    SCOPED_TRACE(show(term));
    const std::string resource = show(read(term));
    ASSERT_EQ(show(to_plain_term(LamInput(resource).term)), show(term));
    std::set<Index> free;
    collect_free(term, 0, free);
    ASSERT_EQ(check_lam(resource), print(Indices(free.begin(), free.end())));
  }
}

/// Replaces each free index, given its value and the number of binders above it.
Term map_free(const Term& term, std::uint64_t binders,
              llvm::function_ref<Term(std::uint64_t, std::uint64_t)> replace) {
  if (const auto* node = term.as<Lambda>())
    return lambda(map_free(node->body, binders + 1, replace));
  if (const auto* node = term.as<Apply>())
    return apply(map_free(node->function, binders, replace),
                 map_free(node->argument, binders, replace));
  const std::uint64_t n = term.as<Index>()->n;
  return n < binders ? term : replace(n, binders);
}

/// One step of the textbook's normal order, or nothing.
Term beta_step(const Term& term) {
  if (const auto* node = term.as<Lambda>()) {
    const Term body = beta_step(node->body);
    return body ? lambda(body) : body;
  }
  const auto* node = term.as<Apply>();
  if (node == nullptr)
    return {};
  if (const auto* function = node->function.as<Lambda>())
    return map_free(function->body, 0, [&](std::uint64_t n, std::uint64_t binders) {
      if (n > binders)
        return term.store().make(Index{n - 1});
      return map_free(node->argument, 0, [&](std::uint64_t m, std::uint64_t /*binders*/) {
        return term.store().make(Index{m + binders});
      });
    });
  if (const Term function = beta_step(node->function))
    return apply(function, node->argument);
  const Term argument = beta_step(node->argument);
  return argument ? apply(node->function, argument) : argument;
}

TEST(LTypeTheorems, Figure6FindsTheBetaNormalForm) {
  unsigned reduced = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    Terms terms;
    const Term term = Generator(seed, terms).plain(2, 25);
    Term expected = term;
    unsigned steps = 0;
    for (Term next = beta_step(term); next && steps < 20; next = beta_step(next), ++steps)
      expected = next;
    if (beta_step(expected))
      continue;
    support::Stepper stepper({.fuel = 10'000'000});
    ASSERT_EQ(show(normal_form(term, substitution_rule, stepper)), show(expected)) << show(term);
    reduced += steps >= 3 ? 1 : 0;
  }
  EXPECT_GT(reduced, 100U);
}

} // namespace
} // namespace pcfc::calculi::lam
