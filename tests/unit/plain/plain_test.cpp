// The plain form: reading back, the analyses, and the way to L_rec again.
#include "plain/analysis/strictness.h"
#include "plain/convert/convert.h"
#include "plain/convert/flatness.h"
#include "plain/print.h"
#include "plain/program.h"
#include "unit/lrec/programs.h"

#include <gmock/gmock.h>

namespace pcfc::test {
namespace {

plain::FunctionId named(const plain::Program& program, llvm::StringRef name) {
  for (const plain::FunctionId function : program.functions.ids())
    if (program.functions[function].label.name == name)
      return function;
  throw std::runtime_error("no function " + name.str());
}

/// "S" for each strict parameter of `f`, and "L" for each lazy one.
std::string strictness_of_f(const std::string& text) {
  const plain::Program program = plain::read_back(read(text));
  const plain::Analysis analysis(program);
  std::string letters;
  const plain::Function& f = program.functions[named(program, "f")];
  for (std::size_t position = 0; position < f.parameters.size(); ++position)
    letters += analysis.strictness.is_strict(f, position) ? 'S' : 'L';
  return letters;
}

TEST(Plain, ALiftedFunctionTakesWhatItCapturesFirst) {
  const plain::Program program = plain::read_back(read(R"(\a. let f = \b. add a b in f 1)"));
  const auto& parameters = program.functions[named(program, "f")].parameters;
  ASSERT_EQ(parameters.size(), 2);
  EXPECT_EQ(program.locals[parameters[0]].name, "a");
  EXPECT_EQ(program.locals[parameters[1]].name, "b");
}

TEST(Plain, AFixedPointOfFunctionsIsOneRecursiveGroup) {
  const plain::Program program = plain::read_back(read(R"(
    fst (Y (\p. let <even, odd> = unpack p in
      <\n. copy n as a, b in cond a 0 (odd (pred b)),
       \n. copy n as a, b in cond a 1 (even (pred b))>)) 4)"));
  const plain::CallGraph graph(program);
  const plain::FunctionId even = named(program, "even");
  const plain::FunctionId odd = named(program, "odd");
  EXPECT_TRUE(graph.in_one_group(even, odd));
  EXPECT_NE(graph.is_loop_breaker(even), graph.is_loop_breaker(odd));
  EXPECT_FALSE(graph.is_recursive(program.results[0].entry));
}

TEST(Plain, AStrictPatternOnTheFixedPointStillDiverges) {
  const std::string text =
      R"(fst (Y (\p. let <f, g> = p in erase f in erase g in <\x. x, \y. y>)) 1)";
  EXPECT_EQ(run(plain::to_linear(plain::read_back(read(text)))), diverges);
}

TEST(Plain, PrintsClosuresCallsAndStrictBinders) {
  const plain::Program program =
      plain::read_back(read(R"(def f = \g x y. erase y in g x; f (add 1) 2 3)"));
  EXPECT_EQ(print(program, plain::Analysis(program).strictness),
            "fun f !g !x y = apply g x\n\n"
            "fun add !x !y = add x y\n\n"
            "const result = call f (closure add 1) 2 3\n\n"
            "print result : N\n");
}

/// What the verifier says once `f x y` has the body that `make` gives.
std::string fault_of(llvm::function_ref<plain::Node(plain::Program&, plain::Exprs)> make) {
  plain::Program program = plain::read_back(read(R"(def f = \x y. add x y; f 1 2)"));
  const plain::FunctionId function = named(program, "f");
  const plain::ExprVector parameters = program.uses(program.functions[function].parameters);
  program.functions[function].body = program.make(make(program, parameters));
  try {
    verify(program);
  } catch (const support::Failure& failure) {
    return failure.what();
  }
  return "";
}

TEST(Plain, TheVerifierNoticesEachKindOfFault) {
  using namespace plain;
  using testing::HasSubstr;
  EXPECT_EQ(fault_of([](Program&, Exprs x) { return Seq{x[0], x[1]}; }), "");
  EXPECT_THAT(fault_of([](Program& it, Exprs) { return Local{it.add_local({"z", {}})}; }),
              HasSubstr("`z` is not in scope"));
  EXPECT_THAT(fault_of([](Program&, Exprs x) { return Let{x[0]->as<Local>()->id, x[1], x[0]}; }),
              HasSubstr("`x` has two binders"));
  EXPECT_THAT(fault_of([](Program&, Exprs x) { return Apply{x[0], x.drop_front()}; }),
              HasSubstr("ill typed"));
  EXPECT_THAT(fault_of([](Program& it, Exprs) { return Call{it.results[0].entry, {}}; }),
              HasSubstr("a constant refers to itself"));
  EXPECT_THAT(fault_of([](Program& it, Exprs x) {
                const LocalId self = it.add_local({"self", {}});
                const Expr* const loop = it.make(Apply{it.use(self), it.use(self)});
                return Let{self, it.make(Diverge{}), it.make(Seq{loop, x[0]})};
              }),
              HasSubstr("a type contains itself"));
}

TEST(Plain, FindsStrictParameters) {
  EXPECT_EQ(strictness_of_f(R"(def f = \a b c. cond a b c; f 0 1 2)"), "SLL");
  EXPECT_EQ(strictness_of_f(R"(def f = \a b. cond a b (Y (\x. x)); f 0 1)"), "SS");
  EXPECT_EQ(strictness_of_f(R"(def f = \g x. g x; f succ 1)"), "SS");
  EXPECT_EQ(strictness_of_f(R"(def f = \g x. g x; <f succ 1, f (\y. erase y in 0) 1>)"), "SL");
}

TEST(Plain, AComponentIsStrictOnlyIfEverySplitNeedsIt) {
  EXPECT_EQ(strictness_of_f(R"(def f = \a b. <a, b>; let <x, y> = f 1 2 in add x y)"), "SS");
  EXPECT_EQ(strictness_of_f(R"(def f = \a b. <a, b>; fst (f 1 2))"), "SL");
  EXPECT_EQ(strictness_of_f(R"(def f = \a b. <a, b>; add (fst (f 1 2)) (snd (f 1 2)))"), "LL");
}

TEST(Plain, NumbersAreLazyOnlyWhereSCanMeetDivergence) {
  using plain::Numbers;
  EXPECT_EQ(plain::numbers_of_results(read(R"(def omega = Y (\x. x); def next = \x. S x;
                                              next 1; succ omega; next omega; S (S 0))")),
            (std::vector{Numbers::flat, Numbers::flat, Numbers::lazy, Numbers::flat}));
  EXPECT_EQ(plain::numbers_of_results(read("S (pow 10 30); S (pow 10 (pow 10 30))")),
            (std::vector{Numbers::flat, Numbers::lazy}));
}

} // namespace
} // namespace pcfc::test
