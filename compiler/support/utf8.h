// UTF-8 text: repairing it, and counting and cutting it by characters.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pcfc::support {

/// `bytes` with U+FFFD for what is not UTF-8. File names and a program's output can hold any bytes.
std::string valid_utf8(std::string_view bytes);

std::size_t count_characters(std::string_view text);

/// The first `count` characters, or all of the text if it has fewer.
std::string_view take_characters(std::string_view text, std::size_t count);

/// `text` if it has at most `width` characters, else its start and "…".
std::string elide(std::string_view text, std::size_t width);

} // namespace pcfc::support
