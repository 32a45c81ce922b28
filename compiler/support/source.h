// Source text, decoded to UTF-8 with "\n" line ends.
#pragma once

#include "support/span.h"

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::support {

/// Both count from 1. Columns count characters, not bytes.
struct Position {
  std::uint32_t line = 1;
  std::uint32_t column = 1;
};

/// A file, or a term from the command line, within the text of a whole program.
struct Part {
  enum class Role : std::uint8_t { prelude, program, result };

  std::string name;
  Span span;
  Role role = Role::program;
  /// It is a tree of L_rec in JSON, and not the text of a language.
  bool is_json = false;
};

/// Whether the name ends in `.lrec.json`, in any letter case.
bool names_json(std::string_view path);

/// A program's text. With preludes or given results it has several parts, which share one range of
/// offsets. Each part keeps its own name and numbers its own lines.
class SourceFile {
public:
  /// `text` must be valid UTF-8 with "\n" line ends, as decode_source gives.
  SourceFile(std::string name, std::string_view text);
  /// Joins texts that have one part each.
  SourceFile(std::span<const SourceFile> preludes, const SourceFile& program,
             std::span<const SourceFile> results = {});

  [[nodiscard]] std::span<const Part> parts() const { return parts_; }
  [[nodiscard]] const Part& program() const { return parts_[program_]; }
  /// Whether a top-level term in `part` is a result. Those of a prelude never are, and given
  /// results replace the program's own.
  [[nodiscard]] bool keeps_results(const Part& part) const {
    return part.role == parts_.back().role;
  }
  /// Makes places count as if the whole text were the program's file, for a listing of all of it.
  /// A listing is passed around, so places then name the file without its folder.
  void set_listed_whole(bool is_listed_whole) { is_listed_whole_ = is_listed_whole; }

  /// For a file whose name does not say so.
  void mark_program_as_json() { parts_[program_].is_json = true; }

  [[nodiscard]] const std::string& name() const { return program().name; }
  /// The name of the part that holds `offset`.
  [[nodiscard]] std::string_view name_at(std::uint32_t offset) const;
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::string_view text(Span span) const;
  [[nodiscard]] Position position(std::uint32_t offset) const;
  /// The text of a line of the part that holds `offset`, without its line end.
  [[nodiscard]] std::string_view line(std::uint32_t number, std::uint32_t offset = 0) const;

private:
  void append(std::string name, std::string_view text, Part::Role role);
  [[nodiscard]] const Part& part_at(std::uint32_t offset) const;
  /// The number of lines before the one that counts as the first for `offset`.
  [[nodiscard]] std::uint32_t lines_before_part(std::uint32_t offset) const;

  std::string text_;
  std::vector<Part> parts_;
  std::size_t program_ = 0;
  std::vector<std::uint32_t> line_starts_;
  /// The offsets of the bytes that start no character. With these, finding a column takes no walk
  /// along its line.
  std::vector<std::uint32_t> inner_bytes_;
  bool is_listed_whole_ = false;
};

/// Decodes bytes as people save them: any BOM, UTF-16, Windows-1252, CRLF or CR.
/// Throws Failure on a binary file.
SourceFile decode_source(std::string name, std::string_view bytes);

/// Throws Failure if a file of so many bytes is beyond the limit.
void check_source_size(const std::string& name, std::size_t bytes);

/// Throws the Failure for a source file that cannot be read.
[[noreturn]] void cannot_read(const std::string& name, std::string_view cause);

} // namespace pcfc::support
