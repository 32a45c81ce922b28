// Diagnostics as people and programs read them.
#pragma once

#include "support/diagnostic.h"
#include "support/source.h"

#include <cstdint>
#include <string>
#include <string_view>

namespace pcfc::frontend {

enum class Style : std::uint8_t { plain, coloured, json };

/// The text ends in a line end. In JSON it is one object on one line.
std::string render(const support::Diagnostic& diagnostic, const support::SourceFile& source,
                   Style style = Style::plain);

/// The same for a message that has no place in a file. Lines after the first become notes.
std::string render_unplaced(support::Severity severity, std::string_view message, Style style);
inline std::string render_error(std::string_view message, Style style = Style::plain) {
  return render_unplaced(support::Severity::error, message, style);
}

/// FILE:LINE:COLUMN
std::string place_of(support::Span span, const support::SourceFile& source);

} // namespace pcfc::frontend
