#include "unit/calculi/lily_input.h"

#include "calculi/bang/bang.h"
#include "calculi/lily/lily.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <sstream>

namespace pcfc::calculi::lily {
namespace {

using namespace calculi::testing;
using support::Strategy;

constexpr std::array strategies = {Strategy::name, Strategy::value, Strategy::need};

/// One line, so that a test's own text starts on line 2.
const std::string prelude =
    R"(type Unit = forall a. a -o a; def unit = /\a. \x : a. x; )"
    R"(type Nat = forall a. !(a -o a) -o a -o a; )"
    R"(def two = /\a. \s : !(a -o a). let !f = s in \x : a. f (f x); )"
    R"(def double = \n : Nat. /\a. \s : !(a -o a). let !f = s in n [a] !(two [a] !f);)"
    "\n";

std::string errors(const std::string& text) {
  Input input(prelude + text);
  return input.rejection([&] { check(parse(input.source, input.diagnostics), input.diagnostics); });
}

std::string type_of(const std::string& text) {
  return LilyInput(prelude + text).type();
}

Outcome run(const std::string& text, Strategy strategy, support::Stepper::Options options = {}) {
  return LilyInput(prelude + text).run(strategy, options);
}

std::string trace_of(const std::string& text, Strategy strategy) {
  std::ostringstream trace;
  run(text, strategy, {.fuel = 100, .trace = &trace, .width = 200});
  return trace.str();
}

std::string surface(const std::string& text) {
  bang::Terms terms;
  return bang::print(to_surface(LilyInput(prelude + text).result().term, terms), Room::stage());
}

TEST(LilySyntax, ReadsThePapersSymbols) {
  EXPECT_EQ(type_of("Λb. λf : ∀a. !a ⊸ b. f"),
            "forall b. (forall a. !a -o b) -o forall a. !a -o b");
}

TEST(LilySyntax, TheLastDefinitionIsTheResultIfThereIsNoOther) {
  EXPECT_EQ(run("def four = double two;", Strategy::name).value, "4");
  Input empty("type T = forall a. a;");
  EXPECT_EQ(
      empty.rejection([&] { check(parse(empty.source, empty.diagnostics), empty.diagnostics); }),
      "1:1 the program is empty: it has no term and no `def`");
}

TEST(LilySyntax, ReportsEachMalformedItem) {
  EXPECT_EQ(errors("\\x. x;\nlet x = unit in x;\n\\f : Unit -> Unit. f;"),
            "2:3 expected `:`, found `.` | each variable is given its type, as in `x : a -o a`\n"
            "3:5 expected `!`, found `x` | `let` opens a thunk, as in `let !x = !s in t`\n"
            "4:11 Lily has no `->` | write `a -o b` for a linear function, or `!a -o b` for any "
            "function");
  EXPECT_EQ(
      errors("def a = unit\ndef f x = x;"),
      "3:1 expected `;`, found the keyword `def` | each item ends with `;`, and a "
      "definition is `def name = term;`\n"
      R"(3:7 expected `=`, found `x` | parameters go after the `=`, as in `def f = \x : T. t`)");
  EXPECT_EQ(errors("let !x = !unit;\nunit [;\nunit [Unit;\n2;"),
            "2:15 expected `in`, found `;` | 2:1 to go with this `let`\n"
            "3:7 expected a type, found `;`\n"
            "4:11 expected `]`, found `;` | 4:6 to go with this `[`\n"
            "5:1 expected a term, found `2`");
}

TEST(LilySyntax, KeepsToTheLimitOnNesting) {
  for (const std::string& text :
       {repeat("(", 100'010), repeat("/\\a. ", 100'010), repeat("unit ", 100'010),
        "type T = " + repeat("!", 100'010), "type T = " + repeat("a -o ", 100'010)})
    EXPECT_NE(errors(text).find("limit of 100,000"), std::string::npos);
  const LilyInput deep(prelude + repeat("let !x = !two in ", 50'000) + "x");
  for (const Strategy strategy : strategies)
    EXPECT_EQ(deep.run(strategy).value, "2");
}

TEST(LilyTypes, FollowFigure1) {
  EXPECT_EQ(type_of(R"(/\a. \x : !a. let !y = x in !!y)"), "forall a. !a -o !!a");
  EXPECT_EQ(type_of(R"(/\a. /\b. \x : !a. \y : b. let !z = x in y)"),
            "forall a. forall b. !a -o b -o b");
  EXPECT_EQ(type_of(R"(/\a. rec x : a. x)"), "forall a. a");
  EXPECT_EQ(type_of("unit [!Unit]"), "!(forall a. a -o a) -o !(forall a. a -o a)");
}

TEST(LilyTypes, AreEqualUpToBoundNames) {
  EXPECT_EQ(errors(R"(def u : forall b. b -o b = unit;)"), "accepted");
  EXPECT_NE(errors(R"(def k : forall a. forall b. a -o a = /\a. /\b. \x : b. x;)"), "accepted");
}

TEST(LilyTypes, InstantiationCapturesNothing) {
  EXPECT_EQ(type_of(R"(/\b. (/\a. /\b. \f : a -o b. f) [b])"),
            "forall b. forall b'. (b -o b') -o b -o b'");
  // The side condition of generalisation: the inner `a` is not the type of x.
  EXPECT_EQ(type_of(R"(/\a. \x : a. /\a. x)"), "forall a. a -o forall a'. a");
}

TEST(LilyTypes, StayShared) {
  std::string text = R"(def f0 = /\a. \x : a. x;)";
  for (unsigned n = 1; n <= 60; ++n)
    text += fmt::format(R"(def f{} = /\a. f{} [a -o a];)", n, n - 1);
  EXPECT_LT(errors(text + "f60 [Unit] unit;").size(), 400U);
}

TEST(LilyTypes, KeepToTheLimitOnSize) {
  // No two instances share a node.
  std::string text =
      "type Wide = forall a. " + repeat("!", 90'000) + "a; def w = rec w : Wide. w;\n";
  for (unsigned n = 1; n <= 30; ++n)
    text += fmt::format("w [{}Unit];\n", repeat("Unit -o ", n));
  EXPECT_NE(errors(text).find("the types have grown beyond the limit"), std::string::npos);
}

TEST(LilyErrors, LinearVariables) {
  const std::string help =
      " | to use it freely, give it a `!` type and open it with `let !x = x in`";
  EXPECT_EQ(errors(R"(\x : Unit. x [Unit] x)"),
            "2:21 the linear variable `x` is used twice | 2:12 its first use is here" + help);
  EXPECT_EQ(errors(R"(\x : Unit. !x)"), "2:13 the linear variable `x` is used inside a thunk"
                                        " | 2:12 this may run any number of times" +
                                            help);
  EXPECT_EQ(errors(R"(\x : Unit. rec y : Unit. x)"),
            "2:26 the linear variable `x` is used inside a `rec`"
            " | 2:12 this may run any number of times" +
                help);
  EXPECT_EQ(errors(R"(\x : !Unit. unit)"), "2:2 the linear variable `x` is never used"
                                           " | to use it freely, open it with `let !x = x in`");
}

TEST(LilyErrors, MismatchesShowBothTypesAndTheirSources) {
  EXPECT_EQ(errors("double unit"), "2:8 expected type `Nat`, but this has type `Unit`"
                                   " | 2:1 it is passed to this function, of type `Nat -o Nat`");
  EXPECT_EQ(errors("def t : !Nat = two"), "2:16 expected type `!Nat`, but this has type `Nat`"
                                          " | 2:9 the expected type is declared here"
                                          " | make it a thunk with `!`");
  EXPECT_EQ(errors("rec n : Nat. !n"), "2:14 expected type `Nat`, but this has type `!Nat`"
                                       " | 2:9 the expected type is declared here"
                                       " | open the thunk first, with `let !x = … in`");
  EXPECT_EQ(errors(R"(/\a. \x : a. /\a. unit [a] x)"),
            "2:28 expected type `a'`, but this has type `a`"
            " | 2:19 it is passed to this function, of type `a' -o a'`");
}

TEST(LilyErrors, TermsOfTheWrongForm) {
  EXPECT_EQ(errors("unit two"), "2:1 expected a function, but this has type `Unit`"
                                " | give it a type first, as in `t [T]`");
  EXPECT_EQ(errors("!unit [Nat]"), "2:1 expected a polymorphic term, but this has type `!Unit`"
                                   " | open the thunk first, with `let !x = … in`");
  EXPECT_EQ(errors("let !f = double in f"),
            "2:10 expected a thunk, but this has type `Nat -o Nat`");
}

TEST(LilyErrors, Names) {
  EXPECT_EQ(errors("duoble two"), "2:1 `duoble` is not defined | did you mean `double`?");
  EXPECT_EQ(errors("def f = f"),
            "2:9 `f` is not defined | a `def` cannot refer to itself: write `rec f : T. …`");
  EXPECT_EQ(errors("double Nat"),
            "2:8 `Nat` is not defined | a type is passed in square brackets: `[Nat]`");
  EXPECT_EQ(errors("unit [Unt]"), "2:7 the type `Unt` is not defined | did you mean `Unit`?");
  EXPECT_EQ(errors(R"(\x : b. x)"),
            "2:6 the type `b` is not defined"
            R"( | bind it with `/\` or `forall`, or define it with `type`)");
}

TEST(LilyErrors, AreIndependentButDoNotCascade) {
  EXPECT_EQ(errors("def a = wrong; double a;\ndef b : Nat = mistaken; double b; b b;"),
            "2:9 `wrong` is not defined\n3:15 `mistaken` is not defined\n"
            "3:35 expected a function, but this has type `Nat`"
            " | give it a type first, as in `t [T]`");
}

TEST(LilyEvaluation, Program1EndsByNameAndByNeedButNotByValue) {
  const std::string text = R"(type Void = forall a. a;
    (\f : Void -o Void. \x : Void. f x) (rec g : Void -o Void. g))";
  const std::string value = R"(\x : forall a. a. (rec g : (forall a. a) -o forall a. a. g) x)";
  EXPECT_EQ(type_of(text), "(forall a. a) -o forall a. a");
  EXPECT_EQ(run(text, Strategy::name).value, value);
  EXPECT_EQ(run(text, Strategy::need).value, value);
  EXPECT_EQ(run(text, Strategy::value, {.fuel = 1000}).failure, "out of fuel after 1000 steps");
}

TEST(LilyEvaluation, Figure2StepByStep) {
  const std::string text = R"((\t : !Unit. let !y = t in y) (rec r : !Unit. !unit))";
  EXPECT_EQ(trace_of(text, Strategy::name),
            R"(1    beta    (\t : !Unit. let !y = t in y) (rec r : !Unit. !(/\a. \x : a. x))
2    rec     let !y = rec r : !Unit. !(/\a. \x : a. x) in y
3    let     let !y = !(/\a. \x : a. x) in y
)");
  EXPECT_EQ(trace_of(text, Strategy::value),
            R"(1    rec     (\t : !Unit. let !y = t in y) (rec r : !Unit. !(/\a. \x : a. x))
2    beta    (\t : !Unit. let !y = t in y) !(/\a. \x : a. x)
3    let     let !y = !(/\a. \x : a. x) in y
)");
}

TEST(LilyEvaluation, Figure7StepByStep) {
  EXPECT_EQ(trace_of("let !y = !(rec r : Unit. unit) in y [Unit] y", Strategy::need),
            R"(1    2:let   let !y = !(rec r : Unit. /\a. \x : a. x) in y [Unit] y
2    6:bind  !(rec r : Unit. /\a. \x : a. x) | let !y = (-) in y [Unit] y
3    1:app   y@1 [Unit] y@1
4    3:inst  y@1 [Unit] | (-) (y@1)
5    8:var   y@1 | (-) [Unit] | (-) (y@1)
6    4:rec   rec r : Unit. /\a. \x : a. x | <y@1> | (-) [Unit] | (-) (y@1)
7    9:store /\a. \x : a. x | <r@2> | <y@1> | (-) [Unit] | (-) (y@1)
8    9:store /\a. \x : a. x | <y@1> | (-) [Unit] | (-) (y@1)
9    7:type  /\a. \x : a. x | (-) [Unit] | (-) (y@1)
10   5:beta  \x : Unit. x | (-) (y@1)
11   8:var   y@1
12   9:store /\a. \x : a. x | <y@1>
)");
}

TEST(LilyEvaluation, ByNeedSharesWork) {
  const std::string text = "let !x = !unit in " + repeat("let !x = !(x [Unit] x) in ", 40) + "x";
  EXPECT_EQ(run(text, Strategy::need, {.fuel = 1000}).value, R"(/\a. \x : a. x)");
  EXPECT_EQ(run(text, Strategy::name, {.fuel = 10'000}).value, std::nullopt);
}

TEST(LilyEvaluation, ByNeedClosesACyclicValue) {
  const std::string text = R"(rec f : Unit -o Unit. \x : Unit. f x)";
  EXPECT_EQ(run(text, Strategy::need).value, run(text, Strategy::name).value);
}

TEST(LilyEvaluation, ByNeedDetectsAVariableThatNeedsItself) {
  EXPECT_EQ(run("rec x : Unit. x", Strategy::need).failure,
            "a loop was detected: `x` needs its own value");
}

TEST(LilyEvaluation, ByNeedFreesCyclesThatAreOutOfReach) {
  const LilyInput input(prelude + R"(
    (rec loop : Unit -o !Unit. \u : Unit.
       u [!Unit] (let !t = rec r : !Unit. !(let !s = r in s) in loop unit)) unit)");
  // The machine is still alive when it traces, so the trace can watch its memory.
  struct Watcher : std::streambuf {
    const Terms* terms = nullptr;
    std::size_t most = 0;
    std::streamsize xsputn(const char* /*text*/, std::streamsize size) override {
      most = std::max(most, terms->live());
      return size;
    }
  } watcher;
  watcher.terms = &input.program->terms;
  std::ostream trace(&watcher);
  EXPECT_EQ(input.run(Strategy::need, {.fuel = 150'000, .trace = &trace, .width = 20}).steps,
            150'000U);
  EXPECT_GT(watcher.most, 1000U);
  EXPECT_LT(watcher.most, 15'000U);
}

TEST(LilyEvaluation, ANumeralMayBeDeeperThanAnySource) {
  for (const Strategy strategy : strategies)
    EXPECT_EQ(run(repeat("double (", 16) + "two" + repeat(")", 16), strategy).value, "131072");
}

TEST(LilyEvaluation, AnInfiniteNumeralRunsOutOfFuel) {
  const std::string text =
      R"(rec n : Nat. /\a. \s : !(a -o a). let !f = s in \x : a. f (n [a] !f x))";
  for (const Strategy strategy : strategies)
    EXPECT_EQ(run(text, strategy, {.fuel = 1000}).failure, "out of fuel after 1000 steps");
}

TEST(LilyEvaluation, ATermThatGrowsWithoutEndIsStopped) {
  const std::string grow = repeat("u [Unit] (", 200) + "x" + repeat(")", 200);
  EXPECT_EQ(run(R"((rec f : Unit -o Unit. \x : Unit. let !u = !unit in f ()" + grow + ")) unit",
                Strategy::name)
                .failure,
            "out of memory: the term has grown beyond the limit of 5,000,000 nodes");
}

TEST(LilyTranslation, FollowsSection4) {
  EXPECT_EQ(surface("unit [Unit]"), R"((\!w. \x. x) !u)");
  EXPECT_EQ(surface(R"(\t : !Unit. let !x = t in !x)"), R"(\t. (\!x. !x) t)");
  EXPECT_EQ(surface("rec x : Unit. x"), R"((\!x. x !x) !(\!x. x !x))");
}

TEST(LilyTranslation, ItsOwnVariablesCaptureNothing) {
  EXPECT_EQ(surface(R"(\u : Unit. u [Unit])"), R"(\u'. u' !u)");
  EXPECT_EQ(surface(R"(\w : Unit. /\a. w)"), R"(\w. \!w'. w)");
}

} // namespace
} // namespace pcfc::calculi::lily
