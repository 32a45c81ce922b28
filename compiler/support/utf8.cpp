#include "support/utf8.h"

#include <llvm/Support/JSON.h>

#include <algorithm>

namespace pcfc::support {
namespace {

bool starts_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U;
}

} // namespace

std::string valid_utf8(std::string_view bytes) {
  return llvm::json::isUTF8(bytes) ? std::string(bytes) : llvm::json::fixUTF8(bytes);
}

std::size_t count_characters(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

std::string_view take_characters(std::string_view text, std::size_t count) {
  for (std::size_t offset = 0; offset < text.size(); ++offset)
    if (starts_character(text[offset]) && count-- == 0)
      return text.substr(0, offset);
  return text;
}

std::string elide(std::string_view text, std::size_t width) {
  if (take_characters(text, width).size() == text.size())
    return std::string(text);
  return std::string(take_characters(text, std::max<std::size_t>(width, 1) - 1)) + "…";
}

} // namespace pcfc::support
