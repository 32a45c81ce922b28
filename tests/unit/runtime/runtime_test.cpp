// The heap and the numbers, without any generated code.
#include "runtime/heap.h"
#include "runtime/memory.h"
#include "runtime/number.h"
#include "runtime/text.h"

#include <gmpxx.h>
#include <gtest/gtest.h>

#include <array>
#include <vector>

namespace pcfc::runtime {
namespace {

class Runtime : public testing::Test {
protected:
  void SetUp() override {
    set_budget(std::size_t{1} << 30);
    start_heap(program_);
  }
  void TearDown() override { EXPECT_EQ(live_objects(), 0); }

  static Value number(const char* digits) {
    return parse_argument(digits, TypeKind::natural).value();
  }
  static Value pair(Value first, Value second) {
    return pcf_make(pair_shape, std::array{first, second}.data());
  }

private:
  std::array<Shape, fixed_shapes> shapes_{Shape{}, Shape{.fields = 2, .words = 3},
                                          Shape{.fields = 2, .words = 3}};
  Program program_{.shapes = shapes_.data(), .force = [](Value value) { return value; }};
};

TEST_F(Runtime, ANumberThatFitsIsAlwaysSmall) {
  const Value big = pcf_add(small(largest_small), small(1));
  EXPECT_FALSE(is_small(big));
  EXPECT_EQ(pcf_sub(big, small(1)), small(largest_small));
  EXPECT_EQ(pcf_div(number("340282366920938463463374607431768211456"),
                    number("170141183460469231731687303715884105728")),
            small(2));
}

TEST_F(Runtime, OnlyTheLastReferenceLendsItsStorage) {
  const Value big = number("100000000000000000000000000000");
  pcf_retain(big);
  const Value next = pcf_add(big, small(1));
  EXPECT_NE(next, big);
  const Value reused = pcf_add(big, small(5));
  EXPECT_EQ(reused, big);
  EXPECT_EQ(pcf_sub(reused, next), small(4));
}

/// Each power of two next to a limb's edge, and its neighbours, up to lengths that GMP divides.
std::vector<mpz_class> edge_numbers() {
  std::vector<mpz_class> numbers{0, 1, 2, 3, 10, 1'000'000'007};
  gmp_randclass random(gmp_randinit_default);
  for (const unsigned limbs : {1, 2, 3, 6, 7, 16, 17})
    for (const unsigned bits : {limbs * 64 - 2, limbs * 64 - 1, limbs * 64, limbs * 64 + 1}) {
      const mpz_class power = mpz_class(1) << bits;
      numbers.insert(numbers.end(),
                     {power - 1, power, power + 1, power + (power >> 64), random.get_z_bits(bits)});
    }
  return numbers;
}

/// Tries `operation` on operands that have other references, and then on their last references.
void expect_result(Value (*operation)(Value, Value), const mpz_class& left, const mpz_class& right,
                   const mpz_class& expected) {
  const Value first = to_number(left.get_mpz_t());
  const Value second = to_number(right.get_mpz_t());
  pcf_retain(first);
  pcf_retain(second);
  for (const char* const operands : {"shared", "unshared"})
    EXPECT_EQ(pcf_eq(operation(first, second), to_number(expected.get_mpz_t())), small(0))
        << operands << " " << left.get_str(16) << " and " << right.get_str(16);
}

TEST_F(Runtime, MultipliesAndDividesAsGmpDoesAtTheEdgesOfLimbs) {
  const std::vector<mpz_class> numbers = edge_numbers();
  for (const mpz_class& left : numbers)
    for (const mpz_class& right : numbers) {
      expect_result(pcf_mul, left, right, left * right);
      expect_result(pcf_div, left, right, right == 0 ? right : left / right);
      expect_result(pcf_mod, left, right, right == 0 ? left : left % right);
    }
}

TEST_F(Runtime, DividesByOneLimbAsGmpDoes) {
  gmp_randclass random(gmp_randinit_default);
  for (unsigned round = 0; round < 20'000; ++round) {
    const mpz_class divisor = random.get_z_bits(round % 64 + 1) | 1;
    // A multiple of the divisor, or nearly one, needs the rarer correction of the estimate.
    const mpz_class dividend = random.get_z_bits(128 + round % 301) * divisor + round % 3;
    expect_result(pcf_div, dividend, divisor, dividend / divisor);
    expect_result(pcf_mod, dividend, divisor, dividend % divisor);
  }
}

TEST_F(Runtime, RaisesAsGmpDoes) {
  for (const mpz_class& base : edge_numbers())
    for (const unsigned exponent : {0, 1, 2, 62, 63, 64, 127, 128, 129, 192}) {
      mpz_class power;
      mpz_pow_ui(power.get_mpz_t(), base.get_mpz_t(), exponent);
      expect_result(pcf_pow, base, exponent, power);
    }
}

TEST_F(Runtime, FreesLongChainsWithoutRecursion) {
  Value chain = 0;
  for (int link = 0; link < 1'000'000; ++link)
    chain = link % 2 == 0 ? pair(chain, pair(0, 0)) : pair(pair(0, 0), chain);
  EXPECT_EQ(live_objects(), 2'000'000);
  pcf_release(chain);
}

TEST_F(Runtime, AFreeListIsLinkedByHeadersThatAreNumbers) {
  if (largest_pooled_words == 0)
    GTEST_SKIP() << "under the sanitizers there are no free lists";
  const Value first = pair(0, 0);
  const Value second = pair(0, 0);
  pcf_release(first);
  pcf_release(second);
  EXPECT_EQ(object_of(second)->header, first - object_tag);
}

TEST_F(Runtime, SuccOfALazyNumberGoesToItsFarEnd) {
  const Value lazy_three = pcf_make(successor_shape, std::array{small(2), Value{0}}.data());
  EXPECT_EQ(pcf_peel(pcf_succ(pcf_succ(lazy_three))), small(4));
}

TEST_F(Runtime, RefusesMalformedArguments) {
  for (const char* const word : {"", "-1", "1.5", "0x10", " 1", "true"})
    EXPECT_FALSE(parse_argument(word, TypeKind::natural)) << word;
  EXPECT_EQ(parse_argument("-3", TypeKind::integer), small(5));
  EXPECT_EQ(parse_argument("-0", TypeKind::integer), small(0));
  EXPECT_FALSE(parse_argument("-", TypeKind::integer));
}

TEST_F(Runtime, APowerTooLargeForMemoryEndsWithStatus3) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(pcf_pow(small(3), small(1'000'000'000'000)), testing::ExitedWithCode(3),
              "out of memory");
  // The result would have 2^64 bits, which is 0 in a word.
  EXPECT_EXIT(pcf_pow(small(16), small(std::uint64_t{1} << 62)), testing::ExitedWithCode(3),
              "out of memory");
}

} // namespace
} // namespace pcfc::runtime
