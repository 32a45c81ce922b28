#include "pcf/reader/reader.h"
#include "unit/pcf/reading.h"

#include <gmock/gmock.h>
#include <llvm/ADT/StringExtras.h>

#include <array>
#include <iostream>

namespace pcfc::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

/// They are also written out, for message_coverage.py.
std::string messages(const std::string& text, pcf::ReadOptions options = {}) {
  std::string all =
      messages_of(text, [&](const support::SourceFile& source, support::Diagnostics& found) {
        pcf::read(source, found, options);
      });
  std::cout << all;
  return all;
}

/// The messages for `text` start with `start`, and somewhere hold `detail`.
struct Case {
  const char* text;
  const char* start;
  const char* detail = "";
};

void expect_errors(std::initializer_list<Case> cases) {
  for (const Case& error : cases) {
    EXPECT_THAT(messages(error.text), StartsWith(error.start)) << error.text;
    EXPECT_THAT(messages(error.text), HasSubstr(error.detail)) << error.text;
  }
}

TEST(Errors, AGivenResultIsOneWholeTerm) {
  const auto given = [](const char* term) {
    const std::array results{support::SourceFile("<-e 1>", term)};
    const support::SourceFile source({}, support::SourceFile("a.pcf", "let x = 1"), results);
    support::Diagnostics found;
    EXPECT_THROW(pcf::read(source, found, {}), support::Rejected);
    std::cout << found.all().at(0).message << '\n';
    return found.all().at(0).message;
  };
  EXPECT_THAT(given("x; 2"), StartsWith("expected the end of the term"));
  EXPECT_THAT(given("x +"), HasSubstr("found the end of the term"));
}

TEST(Errors, Syntax) {
  expect_errors({
      {"-- nothing", "1:1 the program is empty"},
      {"1 +\n\n", "1:4 expected a term, found the end of the file"},
      {"1 @ 2", "1:3 expected an operator, an argument or the next item, found `@`"},
      {"(1 + 2\nlet x = 1", "2:1 expected `)`, found the keyword `let`", "1:1 to go with this `(`"},
      {"1 + let x = 2; x", "1:14 expected `in`", "1:5 to go with this `let`"},
      {"if true 1 else 2", "1:11 expected `then`"},
      {"1 + if true then 1\n2", "1:5 this `if` has no `else`", "help: a conditional is a term"},
      {"1 < 2 < 3", "1:7 comparisons cannot be chained", "a < b && b < c"},
      {"⟨1, 2)", "1:6 expected `⟩`, found `)`", "1:1 to go with this `⟨`"},
      {"(1, 2⟩", "1:6 expected `)`, found `⟩`"},
      {"1 {- a {- b -}", "1:3 this comment is never closed", "end it with `-}`"},
      {"{-- a --} 1", "1:1 `{--` is a brace and then a line comment", "`{- -`"},
      {"1 \x01", "1:3 expected an operator", "the character U+0001"},
      {"0x1F", "1:1 a number must be all decimal digits"},
      {"let then = 1", "1:5 expected a name, found the keyword `then`"},
      {"let f x + 1", "1:9 expected a parameter or `=`"},
      {"let f : nat 1", "1:13 expected `=`"},
      {"fun 0 -> 1", "1:5 expected a name", "a parameter cannot be a number"},
      {"fun x = x", "1:7 expected `->`"},
      {"type = nat", "1:6 expected a name for the type"},
      {"(1 : )", "1:6 expected a type"},
      {"(1 : nta)", "1:6 there is no type `nta`", "did you mean `nat`?"},
      {"(1 : tree)", "1:6 there is no type `tree`", "the types are"},
      {"rec f n = 1", "1:12 expected `{`", "let rec f x"},
      {"ifz 1 { 1 => 0 }", "1:9 expected the branch for zero"},
      {"ifz 1 { z => 0 }", "1:16 expected the branch for a successor"},
      {"rec 1 { z => 0 | s x => 1 }", "1:22 expected `with`"},
      {"ifz 1 { z => 0 | s x with y => 1 }", "1:22 `ifz` has no recursive result", "write `rec`"},
  });
}

TEST(Errors, ConstructsOfOtherLanguages) {
  expect_errors({
      {"let main = println 1", "1:12 `println` is not defined", "write `print n`"},
      {"import Data.List", "1:1 PCF has no `import`", "--prelude"},
      {"import course", "1:1 PCF has no `import`", "--prelude"},
      {"[false]", "1:1 PCF has no lists"},
      {"if0 1 then 2 else 3", "1:1 PCF has no `if0`", "`ifz n"},
      {"zero(1)", "1:1 `zero` is the number 0, and not a test", "`iszero n`"},
      {"fix f : nat in f", "1:13 PCF has no `in` after a parameter", "`fix f : T -> t`"},
      {"ƛ x ⇒ x", "1:1 PCF has no `ƛ`", "`f x` for `f · x`"},
      {"μ f ⇒ f", "1:1 PCF has no binder `μ`", "`fix f -> t`"},
      {"let f x = x\nf · 2", "2:1 this operand has type", "`·` multiplies"},
      {"let xs = [1, 2]", "1:10 PCF has no lists", "tuple"},
      {"1 :: 2", "1:3 expected", "PCF has no lists"},
      {"(1 : nat list)", "1:10 expected `)`", "PCF has no lists"},
      {"succ \"one\"", "1:6 PCF has no strings"},
      {"fun (x : integer) -> x", "1:10 PCF has no such type", "write `int`"},
      {"1 + -2", "1:5 this program has no negative numbers", "--integers"},
      {"3.14", "1:1 PCF has no decimal numbers"},
      {"match 1 with 0 -> 1", "1:1 PCF has no `match`", "1:9 expected an operator"},
      {"fun x -> case x of inl a => a | inr b => b", "1:10 PCF has no `match` or `case`",
       "ifz n {"},
      {"case 1 { z => 1 | s(y) => y }", "1:1 PCF has no `match` or `case`", "data.pcf"},
      {"succ ()", "1:6 PCF has no `()`", "write `0`"},
      {"let f () = 1", "1:7 PCF has no `()`"},
      {"fun (x : ()) -> ⟨⟩", "1:10 PCF has no `()`"},
      {"fun (x : unit) -> x", "1:10 PCF has no `()` and no unit type"},
      {"inl 1", "1:1 `inl` is not defined", "PCF has no sums"},
      {"inl[nat; nat](1)", "1:1 PCF has no sums", "data.pcf"},
      {"fun x : nat + bool -> x", "1:13 PCF has no sums"},
      {"fun (x : A + B) -> x", "1:12 PCF has no sums"},
      {"Some 1", "1:1 `Some` is not defined", "PCF has no options"},
      {"type t = A | B of nat", "1:10 PCF has no data types", "data.pcf"},
      {"type t = Cons of nat * t | Nil", "1:10 PCF has no data types"},
      {"type t =\n  | A\n  | B", "2:3 PCF has no data types"},
      {"data T = A | B Int", "1:1 PCF has no data types"},
      {"type 'a t = A | B", "1:6 PCF has no data types, and a `type` has no parameters"},
      {"let r = {x = 1, y = 2}", "1:9 PCF has no records", "write a tuple"},
      {"type r = {x : nat; y : nat}", "1:10 PCF has no records"},
      {"(1, 2).1", "1:7 PCF has no projections", "`fst p`"},
      {"fun r -> succ (r.x)", "1:17 PCF has no projections"},
      {"let r = ref 0", "1:9 `ref` is not defined", "PCF has no references"},
      {"fun r -> r := 1", "1:12 expected", "PCF has no references"},
      {"fun (r : nat ref) -> r", "1:14 expected", "PCF has no references"},
      {"let y = x where x = 1", "1:9 `x` is not defined", "PCF has no `where`: put the"},
      {"while true", "1:1 `while` is not defined", "PCF has no loops: write a recursive"},
      {"try 1 with E -> 0", "1:1 PCF has no exceptions", "pass a continuation"},
      {"letcc k in 1", "1:1 PCF has no `letcc`", "continuations.pcf"},
      {"letcc[A](k. 1)", "1:1 PCF has no `letcc`"},
      {"lam[nat](x. x)", "1:1 PCF has no abstract syntax", "`fun (x : T) -> t`"},
      {"fst [A] (1, 2)", "1:5 PCF has no square brackets", "leave out a type argument"},
      {"fst[A, B](1, 2)", "1:4 PCF has no square brackets"},
      {"2 * [1 + 2]", "1:5 PCF has no square brackets"},
      {"fst []", "1:5 PCF has no lists", "data.pcf"},
      {"def f(x): x", "1:1 PCF has no such definitions"},
      {"~1", "1:1 PCF has no operator `~`"},
      {"true or false", "1:6 `or` is not defined", "write `||`"},
      {"2 ** 3", "1:3 expected", "write `^`"},
      {"let a = 1 and b = 2", "1:11", "only `let rec` joins clauses"},
      {"let f a = a mod 2", "1:13 `mod` is not defined", "a % b"},
      {"!true", "1:1 PCF has no prefix operators", "not b"},
      {"1 /= 2", "1:3 expected", "write `!=`"},
  });
  EXPECT_EQ(messages("let import print = print; let print = 1; import 1; print"), "accepted\n");
}

TEST(Errors, AForeignFormIsOneErrorAndAProgramsOwnNameIsNone) {
  const std::string all = messages("ap(ap(succ; 1); 2)\n1 )");
  EXPECT_THAT(all, StartsWith("1:1 PCF has no abstract syntax"));
  EXPECT_THAT(
      all,
      ::testing::EndsWith(
          "`lam[T](x. t)`\n2:3 expected an operator, an argument or the next item, found `)`\n"));
  EXPECT_THAT(all, Not(HasSubstr("1:18")));
  EXPECT_THAT(messages("let case = 1; case )\nlet ref = 1; (1 : nat ref)"),
              Not(HasSubstr("PCF has no")));
}

TEST(Errors, Names) {
  expect_errors({
      {"let length = 1; lenght", "1:17 `lenght` is not defined", "did you mean `length`?"},
      {"isZero 1", "1:1 `isZero` is not defined", "did you mean `iszero`?"},
      {"let f n = f n", "1:11 `f` is not defined", "write `let rec f`"},
      {"let x = 1\n  x", "2:3 `x` is not defined", "first column"},
      {"let a = b\nlet b = 1", "1:9 `b` is not defined", "2:5 it is defined further down"},
      {"fun _ -> _", "1:10 `_` is not a term"},
      {"fun (a, a) -> a", "1:9 `a` is bound twice here", "1:6 it is first bound here"},
      {"let rec f = 1 and f = 2", "1:19 `f` is bound twice here"},
      {"s z", "1:1 `s` is not defined", "only in a file that writes `s(…)`"},
      {"fun s -> s(z)", "1:12 `z` is not defined", "only in a file that writes `s(…)`"},
  });
  EXPECT_EQ(messages("double n = 2 * n\ndouble 4"),
            "1:1 `double` is not defined\nhelp: a definition with parameters starts with `let`, or "
            "with `let rec` if it is recursive\n");
}

TEST(Errors, AFixHasATitle) {
  support::Diagnostics found;
  pcf::read_despite_errors({"test", "let f n = f n; sucs 1"}, found);
  std::string titles;
  for (const support::Diagnostic& error : found.all())
    titles += error.fixes.at(0).title + "\n";
  std::cout << titles;
  EXPECT_EQ(titles, "Insert `rec`\nChange to `succ`\n");
}

TEST(Errors, AnUndefinedNameIsTheOnlyError) {
  EXPECT_EQ(messages("(let y = 1 in y) + y"),
            "1:20 `y` is not defined\nnote: 1:6 `y` is out of scope: this is where it is bound\n");
  EXPECT_EQ(messages("let f x = x qqq + x\nf 1"), "1:13 `qqq` is not defined\n");
}

TEST(Errors, PrintAndIntegers) {
  expect_errors({
      {"print \"one", "1:7", "string"},
      {R"(print "\q" 1)", "1:8", "escape"},
      {"let print n = n; print \"one\" 1", "1:24", "predefined `print`"},
      {"print true", "1:7 this argument has type `bool`"},
      {"fun (a : int) (b : nat) -> a", "1:20", "`int`"},
  });
  EXPECT_THAT(messages("1; print 1", {.strategy = support::Strategy::value}),
              StartsWith("1:4 `print` needs strict evaluation"));
  EXPECT_THAT(messages("(1 : nat)", {.integers = true}), StartsWith("1:6"));
}

TEST(Errors, ATypeErrorShowsBothTypesAndTheirOrigins) {
  EXPECT_EQ(messages("let flag = true\nlet next n = n + 1\nnext flag"),
            "3:6 this argument has type `bool`, but `next` expects `nat`\n"
            "note: 2:14 the expected `nat` comes from here\n"
            "note: 1:12 the actual `bool` comes from here\n");
}

TEST(Errors, Types) {
  expect_errors({
      {"if 1 then 2 else 3", "1:4 this test has type `nat`, but `if` expects `bool`", "ifz n"},
      {"fun n -> if n then 1 else n * 2", "1:27 this operand has type `bool`", "ifz n"},
      {"ifz true then 2 else 3", "1:5 this test has type `bool`, but `ifz` expects", "if b"},
      {"rec true { z => 0 | s _ with y => y }", "1:5 this test has type `bool`, but `rec`"},
      {"true == false", "1:1 this operand has type `bool`, but `==` expects `nat`", "`&&`"},
      {"ifz 0 then 1 else true", "1:19 this branch has type `bool`", "1:12 the expected `nat`"},
      {"let x : bool = 1", "1:16 this term has type `nat`, but its annotation says `bool`"},
      {"let (a, b) = 1", "1:5 this pattern has type `'a * 'b`, but what it matches has type `nat`"},
      {"let rec f n = f n < 1", "1:15 this term has type `bool`, but the recursion needs `nat`"},
      {"(fun x -> true : nat -> nat)", "1:11 this term has type `bool`, but its place needs `nat`"},
      {"fun x -> x x", "1:12 this argument has type `'a -> 'b`", "infinite type"},
      {"1 + pred", "1:5 this operand has type `nat -> nat`", "an argument may be missing"},
      {"succ pred 1", "1:6 this argument", "put the call in brackets"},
      {"cond (0, 1, 2)", "1:6 this argument", "write `f a b`"},
      {"fst (iszero 0)", "1:6 this argument", "can only be `nat` or `bool`"},
      {"succ 1 2", "1:1 this term has type `nat`, so it is not a function",
       "`succ` is given too many"},
      {"let x = 1\n  2", "1:9 this term has type `nat`, so it is not a function", "first column"},
  });
}

TEST(Errors, AHintFitsWhatWasWritten) {
  EXPECT_THAT(messages("let f n p = n + fst p; let q = (1, 2); f q 3"), Not(HasSubstr("help")));
  expect_errors({
      {"let abs (n : int) = n; abs -5", "1:24 this operand", "write `abs (-5)`"},
      {"let f (a : int) b = b; f 1 -(2 * 3)", "1:24 this operand", "write `f … (-…)`"},
      {"(5 - succ : int)", "1:6 this operand", "an argument may be missing"},
      {"succ -5", "1:1 this operand", "an argument may be missing"},
      {"(fun x -> x + 1) true", "1:18 this argument has type `bool`, but the function expects"},
  });
}

TEST(Errors, ATypeKeepsTheNameThatItsAnnotationGave) {
  expect_errors({
      {"type cnf = nat -> bool; let f (c : cnf) = c 1; f 1",
       "1:50 this argument has type `nat`, but `f` expects `cnf`"},
      {"type A = nat; type B = A; fun (a : A) (b : B) -> not (a, b)",
       "1:54 this argument has type `A * B`"},
      {"type P = 'a * 'a; not ((1, 2) : P)", "1:23 this argument has type `'a * 'a`"},
      {"type T = nat; let f (x : T) = x; type T = bool; f (true : T)",
       "1:51 this argument has type `T`, but `f` expects `nat`"},
  });
}

TEST(Errors, APrintIsBlamedForJustTheErrorsThatItCauses) {
  const std::string lazy = "let id x = x\nlet k = id id\nlet j x = k x\nj 1\nj true\n";
  EXPECT_EQ(messages(lazy), "accepted\n");
  EXPECT_THAT(messages(lazy + "print 1"), HasSubstr("6:1 this `print` makes the program strict"));
  EXPECT_THAT(messages(lazy + "print 1"), HasSubstr("2:5 `k` has only one type"));
  EXPECT_THAT(messages("let id x = x\nlet k = id id\nprint (k true)"), Not(HasSubstr("strict")));
}

TEST(Errors, EveryItemIsReportedOnceAndInOrder) {
  const std::string all = messages("let a = 1 + true\n"
                                   "let b = (2 +\n"
                                   "   ) * 3\n"
                                   "let c = missing\n"
                                   "type T = nat ->\n"
                                   "let d = let e = not 1 in e + not 2\n"
                                   "(a b c d : T)");
  std::string places;
  for (const llvm::StringRef line : llvm::split(all, '\n'))
    if (!line.empty() && llvm::isDigit(line.front()))
      places += line.split(' ').first.str() + " ";
  EXPECT_EQ(places, "1:13 3:4 4:9 6:1 6:21 6:34 ");
}

TEST(Errors, StayShort) {
  const std::string huge_type = repeat("twin (", 80) + "1" + repeat(")", 80);
  EXPECT_LT(messages("let twin x = (x, x); 1 + " + huge_type).size(), 1000U);
  EXPECT_LT(messages(repeat("x", 100'000)).size(), 100U);
  EXPECT_LT(messages(repeat("missing;", 100'000)).size(), 5000U);
}

TEST(Errors, TotalPointsAtEachRecursion) {
  const std::string all =
      messages("let rec f = f\n1 + fix x -> x\n(Y, let Y = 1 in Y)", {.total = true});
  EXPECT_THAT(all, StartsWith("1:1 `let rec` may not terminate, so --total rejects it"));
  EXPECT_THAT(all, HasSubstr("2:5 `fix` may not"));
  EXPECT_THAT(all, HasSubstr("3:2 `Y` may not"));
  EXPECT_THAT(all, Not(HasSubstr("3:18")));
}

TEST(Errors, AResultThatIsEasilyMisreadIsAWarning) {
  expect_errors({
      {"2 - 2; 2 - 3", "accepted\n1:8 this subtraction gives 0", "--integers"},
      {"iszero 1", "accepted\n1:1 this `iszero` reaches a result as a number"},
      {"let test n = iszero n\n(1, test 1)", "accepted\n1:14 this `iszero`"},
      {"fun n -> n / 0", "accepted\n1:10 this division by zero"},
      {"let k = 1 in let val k = 2 in k end", "accepted\n1:18 this defines a function `val`",
       "leave out `val`"},
      {"7 % 0", "accepted\n1:1 this remainder by zero"},
      {"7 // 2", "accepted\n1:3 this is a comment, not a division", "`/ 2`"},
      {"fun n -> (n) // (n + 1)", "accepted\n1:14 this is a comment"},
      {"10--2", "accepted\n1:3 this is a comment, not a subtraction", "`a - (-b)`"},
      {"fun n -> (n)−−n + 1", "accepted\n1:13 this is a comment, not a subtraction"},
  });
  for (const char* text :
       {"iszero 1 + 0", "cond (iszero 1) 2 3", "not (iszero 1)", "// 2\n7", "7 // the answer",
        "10 --2", "10-- 2", "10-----", "7 // (a) or (b)", "(2 - 3 : int)"})
    EXPECT_EQ(messages(text), "accepted\n") << text;
}

TEST(Errors, AnIsolatedItemKeepsItsErrorToItself) {
  const auto isolated = [](const char* text, bool integers) {
    std::string all =
        messages_of(text, [&](const support::SourceFile& source, support::Diagnostics& found) {
          const pcf::Parsed parsed =
              pcf::parse(source, found, {.integers = integers, .isolates_items = true});
          EXPECT_EQ(parsed.program.has_integers, integers);
          found.reject_if_errors();
        });
    std::cout << all;
    return all;
  };
  EXPECT_THAT(isolated("let x : int = 1", false), StartsWith("1:9 the numbers here are naturals"));
  EXPECT_THAT(isolated("let x : nat = 1", true), StartsWith("1:9 the numbers here are integers"));
  EXPECT_THAT(isolated("x = (1\ny = 2", false), StartsWith("1:6 the definition breaks off here"));
}

TEST(Errors, LimitsAreNamed) {
  EXPECT_THAT(messages(repeat("(", 200'000)), HasSubstr("limit of 100,000 levels"));
  const std::string doubling = "let f x = (x, x)\n";
  const std::string step = "let f x = f (f x)\n";
  EXPECT_THAT(messages(doubling + repeat(step, 30)),
              StartsWith("21:5 the type of this definition is larger than the limit of 1,000,000"));
  EXPECT_THAT(messages(doubling + repeat(step, 16) + repeat("f;", 200)),
              HasSubstr("together far larger than the limit"));
}

} // namespace
} // namespace pcfc::testing
