#include "unit/calculi/harness.h"

#include "calculi/bang/bang.h"
#include "calculi/bang/reduce.h"
#include "calculi/zipper.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <sstream>
#include <vector>

namespace pcfc::calculi::bang {
namespace {

using namespace calculi::testing;

struct Linear : Input {
  explicit Linear(std::string text) : Input(std::move(text)) {
    term = parse(source, diagnostics, terms);
    check_linearity(term, diagnostics);
  }
  Terms terms;
  Term term;
};

std::string show(const Term& term) {
  return print(term, Room::result());
}

std::string errors(std::string text) {
  Input input(std::move(text));
  Terms terms;
  return input.rejection(
      [&] { check_linearity(parse(input.source, input.diagnostics, terms), input.diagnostics); });
}

Outcome surface(std::string text, Order order = Order::outermost,
                support::Stepper::Options options = {}) {
  const Linear input(std::move(text));
  return run_with(options, [&](support::Stepper& stepper) {
    return show(surface_normal_form(input.term, order, stepper));
  });
}

Outcome internal(std::string text, Order order = Order::outermost,
                 support::Stepper::Options options = {.fuel = 100'000}) {
  const Linear input(std::move(text));
  return run_with(options, [&](support::Stepper& stepper) {
    return show(normal_form(input.term, order, stepper));
  });
}

std::string combinators(std::string text) {
  return show(to_combinators(Linear(std::move(text)).term));
}

const std::string omega = R"(((\!w. w !w) !(\!w. w !w)))";

TEST(BangSyntax, PrintsWithTheFewestBrackets) {
  EXPECT_EQ(show(Linear(R"(λ!f x. ((f) (!(f))) (!!f) x;)").term), R"(\!f. \x. f !f !!f x)");
  EXPECT_EQ(show(Linear(R"(f !\x. x \y. y)").term), R"(f !(\x. x (\y. y)))");
}

TEST(BangSyntax, ReportsWhatIsMalformed) {
  EXPECT_EQ(errors("-- nothing"), "1:1 the program is empty: it has no term");
  EXPECT_EQ(errors("f !"), "1:4 expected a term, found the end of the file");
  EXPECT_EQ(errors(R"(\. x)"), "1:2 expected a name, found `.`");
  EXPECT_EQ(errors(R"(\x -> x)"), "1:4 expected `.`, found `-`");
  EXPECT_EQ(errors("f (g\n x"),
            "2:3 expected `)`, found the end of the file | 1:3 to go with this `(`");
  EXPECT_EQ(errors("f x)"),
            "1:4 expected the end of the file, found `)` | no bracket is open here");
  EXPECT_EQ(errors("f; g"),
            "1:4 expected the end of the file, found `g` | a file of this kind holds one term");
}

TEST(BangSyntax, KeepsToTheLimitOnNesting) {
  const std::string deep = repeat("f (", 99'000) + "f x" + repeat(")", 99'000);
  EXPECT_TRUE(surface(deep).value == deep);
  for (const std::string& text : {repeat("(", 100'010), repeat("!", 100'010), repeat("f ", 100'010),
                                  repeat(R"(\!x. )", 100'010)})
    EXPECT_NE(errors(text).find("limit of 100,000"), std::string::npos);
}

TEST(BangLinearity, AcceptsAnyUseOfANonlinearOrFreeVariable) {
  EXPECT_EQ(errors(R"(\!x. \!unused. x x !x y y !y)"), "accepted");
  EXPECT_EQ(errors(R"(!(\x. x !(\x. x)))"), "accepted");
}

TEST(BangLinearity, ReportsEachVariableOnce) {
  const auto help = [](std::string_view name) {
    return fmt::format(R"( | bind it with `\!{}` to use it freely, and pass a thunk for it)", name);
  };
  EXPECT_EQ(errors(R"(\x y z. x x x !(f y))"),
            "1:11 the linear variable `x` is used twice | 1:9 its first use is here" + help("x") +
                "\n1:19 the linear variable `y` is used inside a thunk"
                " | 1:15 this thunk may be copied or dropped" +
                help("y") + "\n1:6 the linear variable `z` is never used" + help("z"));
}

TEST(BangReduction, ANonlinearAbstractionWaitsForAThunk) {
  EXPECT_EQ(surface(R"((\!x. x) y)").value, R"((\!x. x) y)");
  EXPECT_EQ(surface(R"((\!x. x x) ((\y. y) !z))").value, "z z");
}

TEST(BangReduction, GoesUnderBindersButNotIntoThunks) {
  const std::string text = R"(\a. (\x. x) a !((\x. x) !((\!x. x) !b)))";
  EXPECT_EQ(surface(text).value, R"(\a. a !((\x. x) !((\!x. x) !b)))");
  EXPECT_EQ(internal(text).value, R"(\a. a !!b)");
}

TEST(BangReduction, RenamesABinderOnlyWhereItWouldCapture) {
  EXPECT_EQ(surface(R"((\x. \y. x y) y)").value, R"(\y'. y y')");
  EXPECT_EQ(surface(R"(\y. (\x. \y. x y) y)").value, R"(\y. \y'. y y')");
  EXPECT_EQ(surface(R"((\x. \y. x y) (y y'))").value, R"(\y0. y y' y0)");
  EXPECT_EQ(surface(R"(\!f. \x. x (\x. f x))").value, R"(\!f. \x. x (\x. f x))");
}

TEST(BangReduction, RecursionUnfoldsInOneStep) {
  std::ostringstream trace;
  const Outcome outcome = surface(omega, Order::outermost, {.fuel = 2, .trace = &trace});
  EXPECT_EQ(outcome.value, std::nullopt);
  EXPECT_EQ(trace.str(), R"(1    beta!   (\!w. w !w) !(\!w. w !w)
2    beta!   (\!w. w !w) !(\!w. w !w)
)");
}

TEST(BangReduction, TheOrderShowsInTheTrace) {
  const auto trace_of = [](Order order) {
    std::ostringstream trace;
    internal(R"((\x. f x) ((\y. y) !((\z. z) a)))", order, {.trace = &trace});
    return trace.str();
  };
  EXPECT_EQ(trace_of(Order::outermost), R"(1    beta    (\x. f x) ((\y. y) !((\z. z) a))
2    beta    f ((\y. y) !((\z. z) a))
3    !beta   f !((\z. z) a)
)");
  EXPECT_EQ(trace_of(Order::innermost), R"(1    beta    (\x. f x) ((\y. y) !((\z. z) a))
2    beta    (\x. f x) !((\z. z) a)
3    !beta   f !((\z. z) a)
)");
}

TEST(BangReduction, ADeepRedexIsTracedWithItsSurroundings) {
  std::ostringstream trace;
  surface(R"(\a. )" + repeat(R"(\!c. )", 16) + repeat(R"(\!b. )", 24) + R"((\x. x) a)",
          Order::outermost, {.trace = &trace, .width = 200});
  EXPECT_EQ(trace.str(), "1    beta    … " + repeat(R"(\!b. )", 24) + "(\\x. x) a\n");
}

TEST(BangReduction, InternalStepsWaitSoThatADroppedThunkIsNeverEntered) {
  const std::string text = R"((\!f. f !)" + omega + R"() ((\z. z) !(\!x. done)))";
  EXPECT_EQ(internal(text, Order::outermost).value, "done");
  EXPECT_EQ(internal(text, Order::innermost).value, "done");
  EXPECT_EQ(internal("!" + omega).value, std::nullopt);
}

TEST(BangReduction, ALongRunKeepsNoGarbage) {
  Linear input(omega);
  const std::size_t before = input.terms.live();
  run_with({.fuel = 20'000}, [&](support::Stepper& stepper) {
    return show(surface_normal_form(input.term, Order::outermost, stepper));
  });
  EXPECT_EQ(input.terms.live(), before);
}

TEST(BangReduction, AResultMayBeDeeperThanAnySource) {
  // Each `d` doubles the number of applications of f.
  const std::string text =
      R"((\!d. )" + repeat("d !(", 17) + "f" + repeat(")", 17) + R"( x) !(\!g. \y. g (g y)))";
  const std::size_t count = std::size_t{1} << 17U;
  EXPECT_TRUE(surface(text).value == repeat("f (", count - 1) + "f x" + repeat(")", count - 1));
}

TEST(BangReduction, AResultTooLongToPrintIsRefused) {
  const Linear input(R"((\!d. )" + repeat("d (", 60) + "!x" + repeat(")", 60) +
                     R"() !(\!y. !(y y)))");
  const Outcome outcome = run_with({}, [&](support::Stepper& stepper) {
    return print(surface_normal_form(input.term, Order::outermost, stepper),
                 {std::size_t{1} << 20U, support::ExitStatus::exhausted});
  });
  EXPECT_EQ(outcome.failure, "the term is too long to print: the limit is 1 MiB");
}

TEST(BangCombinators, EachIsFoundInItsOwnEquation) {
  EXPECT_EQ(combinators(R"(\x. x)"), "I");
  EXPECT_EQ(combinators(R"(\x y z. x (y z))"), "B");
  EXPECT_EQ(combinators(R"(\x y z. x z y)"), "C");
  EXPECT_EQ(combinators(R"(\x !y. x)"), "K");
  EXPECT_EQ(combinators(R"(\x !y. x !y !y)"), "W");
  EXPECT_EQ(combinators(R"(\!x. x)"), "D");
  EXPECT_EQ(combinators(R"(\!x. !!x)"), "δ");
  EXPECT_EQ(combinators(R"(\!x. !(f x))"), "B (F !(B f D)) δ");
}

// The theorems, on generated terms.

using Names = std::vector<std::string>;

class Generator {
public:
  Generator(unsigned seed, bool with_binders) : dice_(seed), with_binders_(with_binders) {}

  /// A term in which each of `linear` is linear.
  std::string term(Names linear, unsigned size) {
    if (size == 0 && linear.size() <= 1)
      return linear.empty() ? unrestricted_[dice_.below(unrestricted_.size())] : linear.front();
    const unsigned choice = size == 0 ? 0 : dice_.below(with_binders_ ? 8 : 3);
    if (choice == 2 && linear.empty())
      return "!" + term({}, size - 1);
    if (choice == 3)
      return abstraction(std::move(linear), size - 1, dice_.one_in(2));
    const Names right = take_some(linear);
    const unsigned half = size / 2;
    const bool nonlinear = choice >= 6;
    const std::string function =
        choice >= 4 ? abstraction(linear, half, nonlinear) : term(linear, half);
    const bool suspend = nonlinear && right.empty() && !dice_.one_in(4);
    return fmt::format("({} {}{})", function, suspend ? "!" : "", term(right, size / 3));
  }

private:
  std::string abstraction(Names linear, unsigned size, bool nonlinear) {
    const std::string name = "v" + std::to_string(names_++);
    (nonlinear ? unrestricted_ : linear).push_back(name);
    const std::string body = term(std::move(linear), size);
    if (nonlinear)
      unrestricted_.pop_back();
    return fmt::format(R"((\{}{}. {}))", nonlinear ? "!" : "", name, body);
  }

  Names take_some(Names& names) {
    Names kept;
    Names taken;
    for (const std::string& name : names)
      (dice_.one_in(3) ? taken : kept).push_back(name);
    names = kept;
    return taken;
  }

  Dice dice_;
  bool with_binders_;
  Names unrestricted_ = {"p", "q"};
  unsigned names_ = 0;
};

/// Every term that is one surface step away, by Figure 3.
std::vector<Term> surface_reducts(const Term& term) {
  std::vector<Term> reducts;
  if (const auto* application = term.as<Apply>()) {
    if (is_redex(*application))
      reducts.push_back(contract(*application));
    for (const Term& function : surface_reducts(application->function))
      reducts.push_back(apply(function, application->argument));
    for (const Term& argument : surface_reducts(application->argument))
      reducts.push_back(apply(application->function, argument));
  } else if (const auto* lambda = term.as<Lambda>()) {
    for (const Term& body : surface_reducts(lambda->body))
      reducts.push_back(term.store().make(Lambda{lambda->binding, lambda->name, body}));
  }
  return reducts;
}

TEST(BangTheorems, AllSurfaceOrdersTakeTheSameNumberOfSteps) { // Corollary 3.4
  constexpr std::uint64_t fuel = 200;
  unsigned long_runs = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    const std::string text = Generator(seed, true).term({}, 60);
    SCOPED_TRACE(text);
    const Outcome outermost = surface(text, Order::outermost, {.fuel = fuel});
    const Outcome innermost = surface(text, Order::innermost, {.fuel = fuel});
    ASSERT_EQ(innermost.value, outermost.value);
    ASSERT_EQ(innermost.steps, outermost.steps);
    if (!outermost.value)
      continue;

    Dice dice(seed);
    const Linear input(text);
    Term term = input.term;
    std::uint64_t steps = 0;
    for (auto next = surface_reducts(term); !next.empty(); next = surface_reducts(term)) {
      ASSERT_LT(steps++, outermost.steps);
      term = next[dice.below(next.size())];
      ASSERT_EQ(errors(show(term)), "accepted");
    }
    ASSERT_EQ(steps, outermost.steps);
    ASSERT_EQ(show(term), outermost.value);
    long_runs += steps >= 8 ? 1 : 0;
  }
  EXPECT_GT(long_runs, 100U);
}

TEST(BangTheorems, CombinedReductionIsConfluent) { // Proposition 5.1
  unsigned with_internal_steps = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    const std::string text = Generator(seed, true).term({}, 60);
    SCOPED_TRACE(text);
    const Outcome expected = internal(text, Order::outermost, {.fuel = 200});
    if (!expected.value)
      continue;
    // Contract some redexes first, in thunks or not.
    Dice dice(seed);
    const Linear input(text);
    Zipper<Calculus> zipper(input.term);
    for (bool enter = true; zipper.next(enter);) {
      const auto* application = zipper.focus().as<Apply>();
      enter = application == nullptr || !is_redex(*application) || dice.one_in(2);
      if (!enter)
        zipper.replace(contract(*application));
    }
    support::Stepper stepper({.fuel = 100'000});
    ASSERT_EQ(show(normal_form(zipper.focus(), Order::innermost, stepper)), expected.value);
    with_internal_steps += surface(text).steps < expected.steps ? 1 : 0;
  }
  EXPECT_GT(with_internal_steps, 30U);
}

/// Reduces a polynomial by the equations of Definition 7.2.
std::optional<std::string> with_equations(const std::string& polynomial) {
  return internal(R"((\!I !B !C !K !W !D !δ !F. )" + polynomial + R"()
    !(\x. x) !(\x y z. x (y z)) !(\x y z. x z y) !(\x !y. x) !(\x !y. x !y !y)
    !(\!x. x) !(\!x. !!x) !(\!x !y. !(x y)))")
      .value;
}

TEST(BangTheorems, AbstractionIsComplete) { // Theorem 7.3
  for (unsigned seed = 0; seed < 200; ++seed) {
    const std::string e = show(Linear(Generator(seed, false).term({"x", "y"}, 20)).term);
    SCOPED_TRACE(e);
    const std::string linear = combinators(R"(\x. )" + e);
    const std::string nonlinear = combinators(R"(\!p. )" + e);
    ASSERT_EQ(with_equations(linear + " x"), e);
    ASSERT_EQ(with_equations(nonlinear + " !p"), e);
    ASSERT_EQ(with_equations(combinators(R"(\!q y !p x. )" + e) + " !q y !p x"), e);

    // The variable and the binder are gone, and the other linear variables are still linear.
    ASSERT_EQ(linear.find_first_of("x\\"), std::string::npos);
    ASSERT_EQ(nonlinear.find_first_of("p\\"), std::string::npos);
    ASSERT_EQ(errors(R"(\y. )" + linear), "accepted");
    ASSERT_EQ(errors(R"(\x y. )" + nonlinear), "accepted");
  }
}

} // namespace
} // namespace pcfc::calculi::bang
