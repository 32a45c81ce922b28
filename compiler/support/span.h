// A place in a source file.
#pragma once

#include <cstdint>

namespace pcfc::support {

/// The bytes [begin, end) of a SourceFile's text. Generated code may have the default, empty span.
struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  [[nodiscard]] std::uint32_t size() const { return end - begin; }
  [[nodiscard]] bool contains(Span other) const { return begin <= other.begin && other.end <= end; }
  friend bool operator==(Span, Span) = default;
};

/// The span from the start of `first` to the end of `last`.
inline Span join(Span first, Span last) {
  return {first.begin, last.end};
}

} // namespace pcfc::support
