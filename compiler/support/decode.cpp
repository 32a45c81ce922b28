// Turns the bytes that an editor saved into UTF-8 with "\n" line ends.
#include "support/source.h"

#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/Support/ConvertUTF.h>

#include <algorithm>
#include <array>
#include <utility>

namespace pcfc::support {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// UTF-16 or UTF-32.
struct WideEncoding {
  std::string_view mark;
  std::size_t unit_size;
  bool big_endian;
};

// UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
constexpr std::array wide_encodings = {
    WideEncoding{"\xFF\xFE\0\0"sv, 4, false}, WideEncoding{"\0\0\xFE\xFF"sv, 4, true},
    WideEncoding{"\xFF\xFE", 2, false}, WideEncoding{"\xFE\xFF", 2, true}};

char32_t unit_at(std::string_view bytes, std::size_t offset, const WideEncoding& encoding) {
  char32_t unit = 0;
  for (std::size_t index = 0; index < encoding.unit_size; ++index) {
    const std::size_t place = encoding.big_endian ? index : encoding.unit_size - 1 - index;
    unit = unit << 8U | static_cast<unsigned char>(bytes[offset + place]);
  }
  return unit;
}

/// Without a mark, wide text is known by its ASCII: programs have plenty.
bool looks_like(std::string_view bytes, const WideEncoding& encoding) {
  if (bytes.size() % encoding.unit_size != 0 || bytes.find('\0') == std::string_view::npos)
    return false;
  std::size_t ascii = 0;
  for (std::size_t offset = 0; offset < bytes.size(); offset += encoding.unit_size) {
    const char32_t unit = unit_at(bytes, offset, encoding);
    if (unit == 0)
      return false;
    ascii += unit < 0x80 ? 1 : 0;
  }
  return 2 * ascii * encoding.unit_size > bytes.size();
}

void append(std::string& text, char32_t character) {
  std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> buffer{};
  char* end = buffer.data();
  if (llvm::ConvertCodePointToUTF8(character, end))
    text.append(buffer.data(), end);
  else
    text += "\uFFFD";
}

std::string decode_wide(std::string_view bytes, const WideEncoding& encoding) {
  const std::size_t size = encoding.unit_size;
  std::string text;
  for (std::size_t offset = 0; offset + size <= bytes.size(); offset += size) {
    char32_t character = unit_at(bytes, offset, encoding);
    if (character >> 10U == 0xD800 >> 10U && offset + 2 * size <= bytes.size()) {
      const char32_t low = unit_at(bytes, offset + size, encoding);
      if (low >> 10U == 0xDC00 >> 10U) {
        character = 0x10000 + ((character & 0x3FFU) << 10U | (low & 0x3FFU));
        offset += size;
      }
    }
    append(text, character);
  }
  if (bytes.size() % size != 0)
    text += "\uFFFD";
  return text;
}

/// Windows-1252 is Latin-1 but for the 32 bytes from 0x80.
char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view differences =
      U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  return byte >= 0x80 && byte < 0xA0 ? differences[byte - 0x80] : byte;
}

/// Keeps what is valid UTF-8 and reads any other byte as Windows-1252, so mixed files work too.
std::string decode_narrow(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  const auto* next = reinterpret_cast<const llvm::UTF8*>(bytes.data());
  const auto* const end = next + bytes.size();
  while (next != end) {
    const unsigned size = *next < 0x80 ? 1 : llvm::getUTF8SequenceSize(next, end);
    if (size == 0)
      append(text, from_windows_1252(*next));
    else
      text.append(reinterpret_cast<const char*>(next), size);
    next += std::max(size, 1U);
  }
  return text;
}

std::string to_utf8(std::string_view bytes) {
  for (const WideEncoding& encoding : wide_encodings)
    if (bytes.starts_with(encoding.mark))
      return decode_wide(bytes, encoding);
  for (const WideEncoding& encoding : wide_encodings)
    if (looks_like(bytes, encoding))
      return decode_wide(bytes, encoding);
  return decode_narrow(bytes);
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  char previous = '\0';
  for (const char byte : text) {
    if (byte != '\n' || previous != '\r')
      plain += byte == '\r' ? '\n' : byte;
    previous = byte;
  }
  return plain;
}

/// Text has no NUL, and at most a few stray control characters.
bool is_binary(std::string_view text) {
  const auto controls = static_cast<std::size_t>(std::ranges::count_if(text, [](char byte) {
    return static_cast<unsigned char>(byte) < ' ' && (byte < '\t' || byte > '\r');
  }));
  return text.find('\0') != std::string_view::npos || (controls > 3 && controls > text.size() / 32);
}

} // namespace

SourceFile decode_source(std::string name, std::string_view bytes) {
  const std::string decoded = to_utf8(bytes);
  std::string_view text = decoded;
  if (is_binary(text))
    throw Failure(ExitStatus::rejected,
                  fmt::format("cannot read '{}': it is a binary file, not source text", name));
  while (text.starts_with(utf8_mark))
    text.remove_prefix(utf8_mark.size());
  return {std::move(name), with_plain_line_ends(text)};
}

} // namespace pcfc::support
