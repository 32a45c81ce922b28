// Counting and cutting UTF-8 text by characters.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pcfc::support {

std::size_t count_characters(std::string_view text);

/// The first `count` characters, or all of the text if it has fewer.
std::string_view take_characters(std::string_view text, std::size_t count);

/// `text` if it has at most `width` characters, else its start and "…".
std::string elide(std::string_view text, std::size_t width);

} // namespace pcfc::support
