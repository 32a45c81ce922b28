#include "support/source.h"

#include "support/failure.h"

#include <gtest/gtest.h>

namespace pcfc::support {
namespace {

using namespace std::string_view_literals;

std::string decoded(std::string_view bytes) {
  return std::string(decode_source("file", bytes).text());
}

TEST(Decode, KeepsUtf8AndDropsItsMark) {
  EXPECT_EQ(decoded("λx → x"), "λx → x");
  EXPECT_EQ(decoded("\xEF\xBB\xBFλ"), "λ");
  EXPECT_EQ(decoded(""), "");
}

TEST(Decode, ReadsWideEncodingsByTheirMarks) {
  EXPECT_EQ(decoded("\xFF\xFE\xBB\x03x\0"sv), "λx");
  EXPECT_EQ(decoded("\xFE\xFF\x03\xBB\0x"sv), "λx");
  EXPECT_EQ(decoded("\xFF\xFE\0\0x\0\0\0"sv), "x");
  EXPECT_EQ(decoded("\0\0\xFE\xFF\0\0\0x"sv), "x");
}

TEST(Decode, RecognisesUtf16WithoutAMark) {
  EXPECT_EQ(decoded("x\0+\0y\0"sv), "x+y");
  EXPECT_EQ(decoded("\0x\0+\0y"sv), "x+y");
}

TEST(Decode, JoinsSurrogatesAndReplacesBrokenUnits) {
  EXPECT_EQ(decoded("\xFF\xFE\x35\xD8\x65\xDC"), "𝑥");
  EXPECT_EQ(decoded("\xFF\xFE\x35\xD8x\0"sv), "\uFFFDx");
  EXPECT_EQ(decoded("\xFF\xFEx\0y"sv), "x\uFFFD");
}

TEST(Decode, ReadsOtherBytesAsWindows1252) {
  EXPECT_EQ(decoded("caf\xE9 \x80 \x96 \x9F \xD7"), "café € – Ÿ ×");
  EXPECT_EQ(decoded("λ \xE9"), "λ é");
}

TEST(Decode, MakesLineEndsPlain) {
  EXPECT_EQ(decoded("a\r\nb\rc\n\r\n"), "a\nb\nc\n\n");
}

TEST(Decode, RefusesBinaryFiles) {
  EXPECT_THROW(decoded("\x7F"
                       "ELF\2\1\1\0\0\0\0\0\0\0\0\0"sv),
               Failure);
  EXPECT_THROW(decoded("\1\2\3\4\5\6"), Failure);
}

TEST(SourceFile, CountsColumnsInCharacters) {
  const SourceFile source("file", "a\nλé x\n");
  const Position position = source.position(7);
  EXPECT_EQ(position.line, 2U);
  EXPECT_EQ(position.column, 4U);
  EXPECT_EQ(source.line(2), "λé x");
}

TEST(SourceFile, HasAPlaceAfterItsLastLineEnd) {
  const SourceFile source("file", "a\n");
  EXPECT_EQ(source.position(2).line, 2U);
  EXPECT_EQ(source.line(2), "");
}

} // namespace
} // namespace pcfc::support
