// The heap and the numbers, without any generated code.
#include "runtime/heap.h"
#include "runtime/memory.h"
#include "runtime/text.h"

#include <gtest/gtest.h>

#include <array>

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
}

} // namespace
} // namespace pcfc::runtime
