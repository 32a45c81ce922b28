// Source text, decoded to UTF-8 with "\n" line ends.
#pragma once

#include "support/span.h"

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::support {

/// Both count from 1. Columns count characters, not bytes.
struct Position {
  std::uint32_t line = 1;
  std::uint32_t column = 1;
};

class SourceFile {
public:
  /// `text` must be valid UTF-8 with "\n" line ends, as decode_source gives.
  SourceFile(std::string name, std::string text);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::string_view text(Span span) const;
  [[nodiscard]] Position position(std::uint32_t offset) const;
  /// The text of a line, without its line end.
  [[nodiscard]] std::string_view line(std::uint32_t number) const;

private:
  std::string name_;
  std::string text_;
  std::vector<std::uint32_t> line_starts_;
};

/// Decodes bytes as people save them: any BOM, UTF-16, Windows-1252, CRLF or CR.
/// Throws Failure on a binary file.
SourceFile decode_source(std::string name, std::string_view bytes);

/// Throws Failure if a file of so many bytes is beyond the limit.
void check_source_size(const std::string& name, std::size_t bytes);

/// Throws the Failure for a source file that cannot be read.
[[noreturn]] void cannot_read(const std::string& name, std::string_view cause);

} // namespace pcfc::support
