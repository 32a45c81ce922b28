// Turns the bytes that an editor saved into UTF-8 with "\n" line ends.
#include "support/source.h"

#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/ConvertUTF.h>

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <utility>

namespace pcfc::support {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// Converts from one encoding to UTF-8.
class Converter {
public:
  Converter(const char* encoding, std::size_t unit_size)
      : state_(iconv_open("UTF-8", encoding)), unit_size_(unit_size) {
    if (reinterpret_cast<std::intptr_t>(state_) == -1)
      throw Failure(ExitStatus::rejected, fmt::format("this system cannot read {}", encoding));
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(state_); }

  /// A unit that is no character becomes U+FFFD.
  std::string convert(std::string_view bytes) {
    std::string text(bytes.size() * replacement.size(), '\0');
    char* input = const_cast<char*>(bytes.data());
    char* output = text.data();
    std::size_t unread = bytes.size();
    std::size_t room = text.size();
    while (iconv(state_, &input, &unread, &output, &room) == SIZE_MAX) {
      output = std::ranges::copy(replacement, output).out;
      room -= replacement.size();
      input += std::min(unit_size_, unread);
      unread -= std::min(unit_size_, unread);
    }
    text.resize(text.size() - room);
    return text;
  }

private:
  static constexpr std::string_view replacement = "\uFFFD";

  iconv_t state_;
  std::size_t unit_size_;
};

struct WideEncoding {
  const char* name;
  /// The byte-order mark, which is one unit long.
  std::string_view mark;
};

// UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
constexpr std::array wide_encodings = {
    WideEncoding{"UTF-32LE", "\xFF\xFE\0\0"sv}, WideEncoding{"UTF-32BE", "\0\0\xFE\xFF"sv},
    WideEncoding{"UTF-16LE", "\xFF\xFE"}, WideEncoding{"UTF-16BE", "\xFE\xFF"}};

/// Keeps what is valid UTF-8 and reads any other byte as Windows-1252, so mixed files work too.
std::string decode_narrow(std::string_view bytes) {
  std::optional<Converter> windows;
  std::string text;
  const auto* next = reinterpret_cast<const llvm::UTF8*>(bytes.data());
  const auto* const end = next + bytes.size();
  while (true) {
    const auto* const start = next;
    const bool is_all_valid = llvm::isLegalUTF8String(&next, end) != 0;
    text.append(start, next);
    if (is_all_valid)
      return text;
    if (!windows)
      windows.emplace("WINDOWS-1252", 1);
    text += windows->convert({reinterpret_cast<const char*>(next++), 1});
  }
}

std::string to_utf8(std::string_view bytes) {
  for (const auto& [name, mark] : wide_encodings)
    if (bytes.starts_with(mark))
      return Converter(name, mark.size()).convert(bytes);
  // Without a mark, wide text is known by its ASCII: programs have plenty.
  for (const auto& [name, mark] : wide_encodings) {
    if (bytes.size() % mark.size() != 0 || !llvm::is_contained(bytes, '\0'))
      continue;
    std::string text = Converter(name, mark.size()).convert(bytes);
    const std::size_t ascii = llvm::count_if(text, [](char byte) { return llvm::isASCII(byte); });
    if (!llvm::is_contained(text, '\0') && 2 * ascii * mark.size() > bytes.size())
      return text;
  }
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
