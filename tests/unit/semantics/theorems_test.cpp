// The theorems of "Linear Recursion", on generated terms.
#include "generate/generators.h"
#include "lrec/classify.h"
#include "lrec/expansion/expand.h"
#include "lrec/export/export.h"
#include "lrec/print.h"
#include "semantics/engines.h"
#include "semantics/load.h"
#include "unit/lrec/programs.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <iostream>

namespace pcfc::test {
namespace {

using semantics::Engine;
using semantics::Form;
using semantics::Term;
using support::Strategy;
using tools::generate_lrec_term;

constexpr std::uint32_t seeds = 200;
constexpr std::uint64_t fuel = 10'000;
/// For an engine that must finish because another did.
constexpr std::uint64_t ample_fuel = 100 * fuel;

/// The term as L_rec text. Variables are named by level, and numerals written in one way.
std::string text_of(const Term& term) {
  const auto part = [&](std::size_t index) { return text_of(term->parts[index]); };
  const std::uint32_t level = term->binders[0].level;
  switch (term->form) {
  case Form::variable: return fmt::format("x{}", level);
  case Form::numeral: return term->value.get_str();
  case Form::successor: {
    const std::string operand = part(0);
    return std::isdigit(operand[0]) != 0 ? std::to_string(std::stoul(operand) + 1)
                                         : "(S " + operand + ")";
  }
  case Form::lambda: return fmt::format("(\\x{}. {})", level, part(0));
  case Form::apply: return fmt::format("({} {})", part(0), part(1));
  case Form::pair: return fmt::format("<{}, {}>", part(0), part(1));
  case Form::let:
    return fmt::format("(let <x{}, x{}> = {} in {})", level, level + 1, part(0), part(1));
  case Form::iter: return fmt::format("(iter {} {} {})", part(0), part(1), part(2));
  case Form::mu: return fmt::format("(mu {} {} {})", part(0), part(1), part(2));
  default: return fmt::format("(rec {} {} {} {})", part(0), part(1), part(2), part(3));
  }
}

/// Contracts a redex anywhere in the term, trying its parts in a random order. Null if none is
/// left.
Term reduce_anywhere(const Term& term, tools::Chooser& random) {
  const std::size_t places = term->parts.size() + 1;
  for (std::size_t tried = 0, place = random.below(places); tried < places && !term->is_normal;
       ++tried, place = (place + 1) % places) {
    if (place == term->parts.size()) {
      if (const auto step = semantics::contract(term))
        return step->reduct;
    } else if (const Term reduct = reduce_anywhere(term->parts[place], random)) {
      semantics::Parts parts = term->parts;
      parts[place] = reduct;
      return semantics::make(term->form, parts, term->binders);
    }
  }
  term->is_normal = true;
  return nullptr;
}

/// A program with its term, in which `iter` and `mu` keep their own rules.
struct Loaded {
  explicit Loaded(const std::string& text)
      : program(lrec::expand_except(read(text),
                                    [](lrec::Builtin builtin, const lrec::Types&, lrec::TypeId) {
                                      return builtin == lrec::Builtin::iter ||
                                             builtin == lrec::Builtin::mu;
                                    })),
        term(semantics::load(program, semantics::Definitions::unfolded, std::cout).front()) {}

  lrec::Program program;
  Term term;
};

/// The normal form up to renaming, or `diverges`.
std::string normal_form(const Term& term, std::uint64_t steps) {
  support::Stepper stepper({.fuel = steps});
  try {
    lrec::Program program = read(text_of(semantics::normalize(term, stepper)));
    for (lrec::Variable& variable : program.variables)
      variable.name = "x";
    return lrec::print(program);
  } catch (const support::Failure& failure) {
    EXPECT_EQ(failure.status(), support::ExitStatus::exhausted) << failure.what();
    return diverges;
  }
}

std::string normal_form(const std::string& text) {
  return normal_form(Loaded(text).term, ample_fuel);
}

std::string data_program(std::uint32_t seed, bool is_total = false) {
  const auto [term, type] = generate_lrec_term(seed, {.is_data = true, .is_total = is_total});
  return term + " : " + type;
}

TEST(Theorem1, ReductionKeepsTypesAndLinearity) {
  std::size_t steps = 0;
  for (std::uint32_t seed = 0; seed < seeds / 2; ++seed) {
    tools::Chooser random(seed, 1);
    const tools::LrecTerm generated = generate_lrec_term(seed, {.size = 6});
    const std::string annotation = " : " + generated.type;
    const Loaded loaded(generated.text + annotation);
    Term term = loaded.term;
    for (int count = 0; count < 20 && (term = reduce_anywhere(term, random)); ++count, ++steps)
      ASSERT_NO_THROW(read(text_of(term) + annotation)) << "seed " << seed;
  }
  EXPECT_GT(steps, 5 * seeds);
}

TEST(Theorem1, ReductionIsConfluent) {
  std::size_t compared = 0;
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    tools::Chooser random(seed, 1);
    const Loaded loaded(generate_lrec_term(seed, {.size = 8}).text);
    const std::string expected = normal_form(loaded.term, fuel / 5);
    if (expected == diverges)
      continue;
    ++compared;
    for (int path = 0; path < 2; ++path) {
      Term term = loaded.term;
      for (unsigned count = random.below(60); count > 0; --count)
        if (const Term next = reduce_anywhere(term, random))
          term = next;
      EXPECT_EQ(normal_form(term, ample_fuel), expected) << "seed " << seed;
    }
  }
  EXPECT_GT(compared, seeds / 3);
}

TEST(Theorem3, ConsumingWhatMMakesGivesTheIdentity) {
  const std::string identity = normal_form("\\x. x");
  for (std::uint32_t seed = 0; seed < seeds / 2; ++seed) {
    const std::string type = generate_lrec_term(seed, {.size = 0, .type_depth = 4}).type;
    const std::string program = fmt::format("def made : {} = M; E made", type);
    lrec::verify(lrec::expand(read(program)));
    EXPECT_EQ(normal_form(program), identity) << type;
  }
}

TEST(Theorem4, ConsumingNormalisingDataGivesTheIdentity) {
  const std::string identity = normal_form("\\x. x");
  std::size_t compared = 0;
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    const std::string term = generate_lrec_term(seed, {.size = 8, .is_data = true}).text;
    if (run(term, {}, fuel) == diverges)
      continue;
    ++compared;
    EXPECT_EQ(normal_form("E " + term), identity) << "seed " << seed;
  }
  EXPECT_GT(compared, seeds / 3);
}

TEST(Theorem5, DGivesTwoCopiesOfAnyTerm) {
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    const auto [term, type] = generate_lrec_term(seed, {.size = 6, .type_depth = 3});
    const std::string definition = fmt::format("def t : {} = {};", type, term);
    const lrec::Program pure = lrec::expand(read(definition + "D t; t"));
    const std::vector<Term> terms =
        semantics::load(pure, semantics::Definitions::unfolded, std::cout);
    support::Stepper stepper({.fuel = fuel});
    const Term pair = semantics::run_machine(terms[0], Strategy::name, stepper);
    EXPECT_TRUE(pair->parts == semantics::Parts({terms[1], terms[1]})) << "seed " << seed;
  }
}

TEST(Theorems12And13, TheMachineAgreesWithTheBigStepRules) {
  for (const Strategy strategy : {Strategy::name, Strategy::value}) {
    std::size_t finished = 0;
    for (std::uint32_t seed = 0; seed < seeds; ++seed) {
      const lrec::Program program = read(data_program(seed));
      // Neither engine takes ten steps for one of the other's.
      const std::string machine = run(program, {Engine::machine, strategy}, fuel);
      const bool ends = machine != diverges;
      finished += ends ? 1 : 0;
      EXPECT_EQ(run(program, {Engine::natural, strategy}, ends ? 10 * fuel : fuel / 10), machine)
          << "seed " << seed;
    }
    EXPECT_GT(finished, seeds / 4);
    EXPECT_LT(finished, seeds);
  }
}

TEST(Theorems12And13, TheMachineGivesTheNormalFormByNameAndByNeed) {
  std::size_t compared = 0;
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    const lrec::Program program = read(data_program(seed));
    const std::string expected = run(program, {}, fuel);
    if (expected == diverges)
      continue;
    ++compared;
    EXPECT_EQ(run(program, {Engine::reduce}, ample_fuel), expected) << "seed " << seed;
    EXPECT_EQ(run(program, {Engine::machine, Strategy::need}, ample_fuel), expected)
        << "seed " << seed;
  }
  EXPECT_GT(compared, seeds / 3);
}

TEST(GeneratedTerms, PrintStablyBeforeAndAfterExpansion) {
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    const lrec::Program program = read(data_program(seed));
    const lrec::Program pure = lrec::expand(program);
    lrec::verify(pure);
    for (const std::string& printed : {lrec::print(program), lrec::print(pure)})
      EXPECT_EQ(lrec::print(read(printed)), printed);
  }
}

TEST(GeneratedTerms, KeepTheirResultsInLmuAndWhenClosed) {
  std::size_t closed = 0;
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    const lrec::Program program = read(data_program(seed, /*is_total=*/true));
    EXPECT_LE(lrec::classify(lrec::expand(program)).system, lrec::System::l);
    const std::string expected = run(program, {}, fuel);
    if (expected == diverges)
      continue;
    support::Diagnostics diagnostics;
    EXPECT_EQ(run(lrec::print(lrec::to_lmu(program, diagnostics)), {}, ample_fuel), expected);
    try {
      const lrec::Program result = read(lrec::print(lrec::to_closed(program, diagnostics)));
      ++closed;
      EXPECT_TRUE(lrec::classify(result).closed_at_construction) << "seed " << seed;
      EXPECT_EQ(run(result, {Engine::machine, Strategy::need}, ample_fuel), expected);
    } catch (const support::Rejected&) {
      EXPECT_THAT(diagnostics.all().back().message, testing::HasSubstr("stands in the way"));
    }
  }
  EXPECT_GT(closed, seeds / 20);
}

} // namespace
} // namespace pcfc::test
