// One version of a file that is open in the editor.
#pragma once

#include "frontend/compilation.h"
#include "lsp/protocol.h"

#include <string>
#include <vector>

namespace pcfc::lsp {

/// The protocol counts lines from 0, and their characters in units of UTF-16.
class Document {
public:
  /// `item` is a TextDocumentItem. `options` and `preludes` are those of the command line.
  Document(const json::Value& item, const frontend::Options& options,
           std::span<const support::SourceFile> preludes = {});
  /// Takes the parameters of `didChange`.
  void change(const json::Value& params);

  [[nodiscard]] const std::string& uri() const { return uri_; }
  [[nodiscard]] std::int64_t version() const { return version_; }
  [[nodiscard]] const std::string& text() const { return text_; }

  /// The offset of the text's first byte. Smaller offsets are in the preludes.
  [[nodiscard]] std::uint32_t start() const { return start_; }

  /// For this text, or for one that it might be changed to.
  [[nodiscard]] frontend::Compilation compilation() const { return compilation(text_); }
  [[nodiscard]] frontend::Compilation compilation(std::string text) const;

  /// A place beyond the end of its line, or of the text, is that end.
  [[nodiscard]] std::uint32_t offset(const json::Value& position) const;
  [[nodiscard]] support::Span span(const json::Value& range) const;
  [[nodiscard]] json::Value position(std::uint32_t offset) const;
  [[nodiscard]] json::Value range(support::Span span) const;
  /// The one function that also takes a span in a prelude.
  [[nodiscard]] json::Value location(support::Span span) const;

private:
  void index_text();
  /// Without its line end.
  [[nodiscard]] std::string_view line(std::size_t number) const;

  std::string uri_;
  std::int64_t version_;
  frontend::Options options_;
  std::string text_;
  std::vector<support::SourceFile> preludes_;
  std::uint32_t start_ = 0;
  std::vector<std::uint32_t> line_starts_;
  /// The offsets of the bytes that start no unit of UTF-16. With these, finding a position takes
  /// no walk along its line.
  std::vector<std::uint32_t> inner_bytes_;
};

} // namespace pcfc::lsp
