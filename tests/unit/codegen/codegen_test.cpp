// Generated code, run in this process.
#include "codegen/codegen.h"

#include "codegen/jit.h"
#include "lower/lower.h"
#include "plain/convert/convert.h"
#include "support/natural.h"
#include "unit/lrec/programs.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

namespace pcfc::test {
namespace {

using support::Integer;

class Compiled {
public:
  explicit Compiled(const std::string& text)
      : executable_(codegen::Module(lower::lower(plain::read_back(read(text)), passes_, remarks_),
                                    {.verify = true, .is_jitted = true}, timer_)
                        .to_object(),
                    timer_) {}

  std::string operator()(const Integer& first, const Integer& second) const {
    testing::internal::CaptureStdout();
    EXPECT_EQ(executable_.run(std::vector<std::string>{"test", first.get_str(), second.get_str()}),
              0);
    return testing::internal::GetCapturedStdout();
  }

private:
  support::Diagnostics remarks_;
  support::PassTimer timer_;
  support::PassManager passes_{{.verify_each = true}, timer_};
  codegen::Executable executable_;
};

std::vector<Integer> around_word_edges() {
  std::vector<Integer> numbers{0, 1, 2, 7};
  for (const unsigned bits : {31U, 61U, 62U, 63U, 64U, 128U})
    for (const int offset : {-1, 0})
      numbers.emplace_back((Integer(1) << bits) + offset);
  return numbers;
}

/// A loop of one round, since only code in a loop is sure of a word version. The operators that
/// count down are in the majority, so they decide whether words are signed.
Compiled compile_operator(const std::string& name, const std::string& type, bool signed_words) {
  return Compiled(fmt::format(R"(Y (\f n a b. copy n as n1, n2 in
                                     ifz n1 then erase f in erase n2 in {} a b else f ({}) a b) 2
                                 : {})",
                              name, signed_words ? "isub (iadd n2 2) 4" : "sub (add n2 2) 4",
                              type));
}

template <typename Meaning>
void expect_agrees(const std::string& name, bool is_signed, Meaning meaning) {
  const std::string result = is_signed && name != "ilt" ? "Int" : "N";
  std::vector<Integer> numbers = around_word_edges();
  if (is_signed)
    for (const Integer& number : around_word_edges())
      numbers.emplace_back(-number);
  for (const bool signed_words : {false, true}) {
    const Compiled compiled = compile_operator(
        name, (is_signed ? "Int -o Int -o " : "N -o N -o ") + result, signed_words);
    for (const Integer& a : numbers)
      for (const Integer& b : numbers)
        ASSERT_EQ(compiled(a, b), Integer(meaning(a, b)).get_str() + "\n")
            << name << " " << a.get_str() << " " << b.get_str() << " " << signed_words;
  }
}

TEST(Codegen, ArithmeticIsExactAroundTheWordEdges) {
  using Operand = const Integer&;
  expect_agrees("add", false, [](Operand a, Operand b) { return Integer(a + b); });
  expect_agrees("sub", false, [](Operand a, Operand b) { return a < b ? Integer(0) : a - b; });
  expect_agrees("mul", false, [](Operand a, Operand b) { return Integer(a * b); });
  expect_agrees("div", false, [](Operand a, Operand b) { return b == 0 ? Integer(0) : a / b; });
  expect_agrees("mod", false, [](Operand a, Operand b) { return b == 0 ? a : a % b; });
  expect_agrees("eq", false, [](Operand a, Operand b) { return a == b ? 0 : 1; });
  expect_agrees("lt", false, [](Operand a, Operand b) { return a < b ? 0 : 1; });
}

TEST(Codegen, SignedArithmeticIsExactAroundTheWordEdges) {
  using Operand = const Integer&;
  expect_agrees("iadd", true, [](Operand a, Operand b) { return Integer(a + b); });
  expect_agrees("isub", true, [](Operand a, Operand b) { return Integer(a - b); });
  expect_agrees("imul", true, [](Operand a, Operand b) { return Integer(a * b); });
  expect_agrees("idiv", true, [](Operand a, Operand b) { return b == 0 ? Integer(0) : a / b; });
  expect_agrees("imod", true, [](Operand a, Operand b) { return b == 0 ? a : a % b; });
  expect_agrees("ilt", true, [](Operand a, Operand b) { return a < b ? 0 : 1; });
}

TEST(Codegen, PassesMoreArgumentsThanThereAreRegisters) {
  std::string parameters;
  std::string arguments;
  std::string sum = "x";
  for (int index = 0; index < 40; ++index) {
    parameters += fmt::format(" p{}", index);
    arguments += fmt::format(" {}", index);
    sum = fmt::format("add p{} ({})", index, sum);
  }
  const Compiled compiled(
      fmt::format(R"(\a b. iter a b (let f = \{0} x. {1} in f{2}))", parameters, sum, arguments));
  EXPECT_EQ(compiled(2, 1), "1561\n");
  const Integer edge = (Integer(1) << 63) - 1000;
  EXPECT_EQ(compiled(2, edge), Integer(edge + 1560).get_str() + "\n");
}

} // namespace
} // namespace pcfc::test
