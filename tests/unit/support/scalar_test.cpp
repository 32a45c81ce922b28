#include "support/scalar.h"

#include "support/failure.h"

#include <gtest/gtest.h>

#include <array>

namespace pcfc::support {
namespace {

Natural parsed(Scalar scalar, const std::string& word) {
  return parse_arguments(std::array{scalar}, std::array{word}, "type").front();
}

TEST(Scalar, ReadsEachNotation) {
  EXPECT_EQ(parsed(Scalar::natural, "010"), 10);
  EXPECT_EQ(parsed(Scalar::boolean, "true"), 0);
  EXPECT_EQ(parsed(Scalar::boolean, "false"), 1);
  EXPECT_EQ(parsed(Scalar::integer, "3"), 6);
  EXPECT_EQ(parsed(Scalar::integer, "-3"), 5);
  EXPECT_EQ(parsed(Scalar::integer, "-0"), 0);
}

TEST(Scalar, WritesWhatItReads) {
  for (const char* const word : {"0", "-1", "1", "-123456789012345678901234567890"})
    EXPECT_EQ(format_scalar(Scalar::integer, parsed(Scalar::integer, word)), word);
  EXPECT_EQ(format_scalar(Scalar::boolean, 0), "true");
}

TEST(Scalar, RefusesWhatDoesNotFit) {
  for (const char* const word : {"", "-1", "1.5", "1 2", "0x10", "true"})
    EXPECT_THROW(parsed(Scalar::natural, word), Failure) << word;
  EXPECT_THROW(parsed(Scalar::boolean, "0"), Failure);
  EXPECT_THROW(parsed(Scalar::integer, "-"), Failure);
  EXPECT_THROW(parse_arguments(std::array{Scalar::natural}, {}, "type"), Failure);
}

} // namespace
} // namespace pcfc::support
