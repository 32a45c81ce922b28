// What to write in PCF for the constructs that people bring from other languages.
#pragma once

#include <optional>
#include <string_view>

namespace pcfc::pcf {

struct MissingConstruct {
  /// As in "PCF has no lists".
  std::string_view lack;
  std::string_view advice;
};

/// What a symbol, or a name that nothing binds, would mean elsewhere.
std::optional<MissingConstruct> missing_construct(std::string_view spelling);

} // namespace pcfc::pcf
