#include "support/source.h"

#include "support/failure.h"
#include "support/limits.h"
#include "support/utf8.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace pcfc::support {

SourceFile::SourceFile(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)), line_starts_{0} {
  for (std::uint32_t offset = 0; offset < text_.size(); ++offset)
    if (text_[offset] == '\n')
      line_starts_.push_back(offset + 1);
}

std::string_view SourceFile::text(Span span) const {
  return text().substr(span.begin, span.end - span.begin);
}

Position SourceFile::position(std::uint32_t offset) const {
  const auto next_line = std::ranges::upper_bound(line_starts_, offset);
  const std::size_t characters_before = count_characters(text({*(next_line - 1), offset}));
  return {static_cast<std::uint32_t>(next_line - line_starts_.begin()),
          static_cast<std::uint32_t>(characters_before + 1)};
}

std::string_view SourceFile::line(std::uint32_t number) const {
  const std::string_view rest = text().substr(line_starts_.at(number - 1));
  return rest.substr(0, rest.find('\n'));
}

void cannot_read(const std::string& name, std::string_view cause) {
  throw Failure(ExitStatus::rejected, fmt::format("cannot read '{}': {}", name, cause));
}

void check_source_size(const std::string& name, std::size_t bytes) {
  if (bytes > limits::source_bytes)
    cannot_read(name, fmt::format("it is too large: the limit for a source file is {} MiB",
                                  limits::source_bytes >> 20));
}

} // namespace pcfc::support
