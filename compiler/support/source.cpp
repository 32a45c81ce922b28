#include "support/source.h"

#include "support/failure.h"
#include "support/limits.h"

#include <fmt/format.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <utility>

namespace pcfc::support {
namespace {

/// How many of the sorted `offsets` lie in [begin, end).
std::uint32_t count_between(const std::vector<std::uint32_t>& offsets, std::uint32_t begin,
                            std::uint32_t end) {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(offsets, end) -
                                    std::ranges::lower_bound(offsets, begin));
}

} // namespace

bool names_json(std::string_view path) {
  return llvm::StringRef(path).ends_with_insensitive(".lrec.json");
}

SourceFile::SourceFile(std::string name, std::string_view text) {
  append(std::move(name), text, Part::Role::program);
}

SourceFile::SourceFile(std::span<const SourceFile> preludes, const SourceFile& program,
                       std::span<const SourceFile> results)
    : program_(preludes.size()) {
  for (const SourceFile& prelude : preludes)
    append(prelude.name(), prelude.text(), Part::Role::prelude);
  append(program.name(), program.text(), Part::Role::program);
  for (const SourceFile& result : results)
    append(result.name(), result.text(), Part::Role::result);
}

/// A line end lies between two parts, so the end of one is never the start of the next.
void SourceFile::append(std::string name, std::string_view text, Part::Role role) {
  if (!parts_.empty()) {
    text_ += '\n';
    check_source_size(name, text_.size() + text.size());
  }
  const auto begin = static_cast<std::uint32_t>(text_.size());
  text_ += text;
  const auto end = static_cast<std::uint32_t>(text_.size());
  const bool is_json = names_json(name);
  parts_.push_back({std::move(name), {begin, end}, role, is_json});
  line_starts_.push_back(begin);
  for (std::uint32_t offset = begin; offset < end; ++offset)
    if (text_[offset] == '\n')
      line_starts_.push_back(offset + 1);
    else if ((static_cast<unsigned char>(text_[offset]) & 0xC0U) == 0x80U)
      inner_bytes_.push_back(offset);
}

const Part& SourceFile::part_at(std::uint32_t offset) const {
  const auto begin = [](const Part& part) { return part.span.begin; };
  return *(std::ranges::upper_bound(parts_, offset, {}, begin) - 1);
}

std::uint32_t SourceFile::lines_before_part(std::uint32_t offset) const {
  return is_listed_whole_ ? 0 : count_between(line_starts_, 0, part_at(offset).span.begin);
}

std::string_view SourceFile::name_at(std::uint32_t offset) const {
  return is_listed_whole_ ? std::string_view(name()).substr(name().rfind('/') + 1)
                          : part_at(offset).name;
}

std::string_view SourceFile::text(Span span) const {
  return text().substr(span.begin, span.end - span.begin);
}

Position SourceFile::position(std::uint32_t offset) const {
  const std::uint32_t start = *(std::ranges::upper_bound(line_starts_, offset) - 1);
  return {count_between(line_starts_, 0, start) - lines_before_part(offset) + 1,
          offset - start - count_between(inner_bytes_, start, offset) + 1};
}

std::string_view SourceFile::line(std::uint32_t number, std::uint32_t offset) const {
  const std::string_view rest =
      text().substr(line_starts_.at(lines_before_part(offset) + number - 1));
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
