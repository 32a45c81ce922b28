#include "frontend/render.h"

#include "support/characters.h"
#include "support/utf8.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/JSON.h>
#include <llvm/Support/Unicode.h>

#include <algorithm>
#include <array>

namespace pcfc::frontend {
namespace {

using support::Diagnostic;
using support::SourceFile;
using support::Span;

constexpr std::size_t message_width = 500;
constexpr std::size_t excerpt_width = 100;
/// In a line that is too long to show, this many characters come before the span.
constexpr std::size_t excerpt_lead = 40;

struct Label {
  std::string_view name;
  /// The parameters of a terminal's SGR sequence.
  std::string_view colour;
};

constexpr Label error_label{"error", "1;31"};
constexpr Label note_label{"note", "1;36"};
constexpr Label help_label{"help", "1;32"};
constexpr std::string_view bold = "1";
constexpr std::string_view margin_colour = "1;34";

Label label_of(support::Severity severity) {
  constexpr std::array labels = {error_label, Label{"warning", "1;35"}, Label{"remark", "1;34"}};
  return labels.at(static_cast<std::size_t>(severity));
}

/// Text that a terminal shows at a known width, and does not obey.
std::string displayable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const auto [code, bytes] = support::first_character(text);
    if (code == '\t')
      shown += "    ";
    else if (llvm::sys::unicode::columnWidthUTF8(bytes) < 0)
      shown += support::is_blank(code) ? " " : "\uFFFD";
    else
      shown += bytes;
    text.remove_prefix(bytes.size());
  }
  return shown;
}

std::size_t columns(std::string_view displayable_text) {
  return static_cast<std::size_t>(llvm::sys::unicode::columnWidthUTF8(displayable_text));
}

/// A line, or a window on a long one, cut where the span begins and ends.
struct Excerpt {
  std::string before;
  std::string marked;
  std::string after;
};

Excerpt excerpt(std::string_view line, std::size_t column, std::size_t span_bytes) {
  const bool fits = support::count_characters(line) <= excerpt_width;
  const std::size_t hidden = fits ? 0 : column - std::min(column, excerpt_lead);
  line.remove_prefix(support::take_characters(line, hidden).size());
  const std::string_view window = support::take_characters(line, excerpt_width);
  const std::string_view before = support::take_characters(window, column - hidden);
  const std::string_view marked = window.substr(before.size(), span_bytes);
  const std::string_view after = window.substr(before.size() + marked.size());
  return {(hidden > 0 ? "…" : "") + displayable(before), displayable(marked),
          displayable(after) + (window.size() < line.size() ? "…" : "")};
}

class HumanWriter {
public:
  explicit HumanWriter(Style style) : coloured_(style == Style::coloured) {}

  void heading(std::string_view place, Label label, std::string_view message) {
    text_ += paint(bold, displayable(support::valid_utf8(place)) + ":") + ' ';
    text_ += tag(label) + paint(bold, shortened(message)) + '\n';
  }

  void advice(Label label, std::string_view message) {
    text_ += tag(label) + shortened(message) + '\n';
  }

  void snippet(const SourceFile& source, Span span, Label label, char underline) {
    const auto [line, column] = source.position(span.begin);
    const auto [before, marked, after] =
        excerpt(source.line(line, span.begin), column - 1, span.end - span.begin);
    const std::string margin = fmt::format("{:>4} |", line);
    const std::string marks(std::max<std::size_t>(columns(marked), 1), underline);
    text_ += fmt::format("{} {}{}{}\n{} {:{}}{}\n", paint(margin_colour, margin), before, marked,
                         after, paint(margin_colour, fmt::format("{:>{}}", '|', margin.size())), "",
                         columns(before), paint(label.colour, marks));
  }

  [[nodiscard]] const std::string& text() const { return text_; }

private:
  static std::string shortened(std::string_view message) {
    return displayable(support::elide(support::valid_utf8(message), message_width));
  }
  [[nodiscard]] std::string tag(Label label) const {
    return paint(label.colour, fmt::format("{}:", label.name)) + ' ';
  }
  [[nodiscard]] std::string paint(std::string_view colour, std::string_view text) const {
    return coloured_ ? fmt::format("\x1B[{}m{}\x1B[0m", colour, text) : std::string(text);
  }

  bool coloured_;
  std::string text_;
};

std::string render_for_people(const Diagnostic& diagnostic, const SourceFile* source, Style style) {
  HumanWriter writer(style);
  const Label label = label_of(diagnostic.severity);
  if (source == nullptr) {
    writer.heading("pcfc", label, diagnostic.message);
  } else {
    writer.heading(place_of(diagnostic.span, *source), label, diagnostic.message);
    writer.snippet(*source, diagnostic.span, label, '^');
  }
  for (const support::Note& note : diagnostic.notes) {
    const bool is_located = source != nullptr && note.span;
    if (is_located && source->name_at(note.span->begin) != source->name_at(diagnostic.span.begin))
      writer.heading(place_of(*note.span, *source), note_label, note.message);
    else
      writer.advice(note_label, note.message);
    if (is_located)
      writer.snippet(*source, *note.span, note_label, '-');
  }
  for (const std::string& help : diagnostic.helps)
    writer.advice(help_label, help);
  return writer.text();
}

void write_message(llvm::json::OStream& json, std::string_view message, const SourceFile* source,
                   std::optional<Span> span) {
  json.attribute("message", support::valid_utf8(message));
  if (source == nullptr || !span)
    return;
  const support::Position begin = source->position(span->begin);
  const support::Position end = source->position(span->end);
  json.attribute("file", support::valid_utf8(source->name_at(span->begin)));
  json.attribute("line", begin.line);
  json.attribute("column", begin.column);
  json.attribute("end_line", end.line);
  json.attribute("end_column", end.column);
}

std::string render_json(const Diagnostic& diagnostic, const SourceFile* source) {
  std::string text;
  llvm::raw_string_ostream stream(text);
  llvm::json::OStream json(stream);
  json.object([&] {
    json.attribute("severity", llvm::StringRef(label_of(diagnostic.severity).name));
    write_message(json, diagnostic.message, source, diagnostic.span);
    json.attributeArray("notes", [&] {
      for (const support::Note& note : diagnostic.notes)
        json.object([&] { write_message(json, note.message, source, note.span); });
    });
    json.attributeArray("help", [&] {
      for (const std::string& help : diagnostic.helps)
        json.value(support::valid_utf8(help));
    });
  });
  return text + '\n';
}

std::string render_any(const Diagnostic& diagnostic, const SourceFile* source, Style style) {
  return style == Style::json ? render_json(diagnostic, source)
                              : render_for_people(diagnostic, source, style);
}

} // namespace

std::string place_of(Span span, const SourceFile& source) {
  const auto [line, column] = source.position(span.begin);
  return fmt::format("{}:{}:{}", source.name_at(span.begin), line, column);
}

std::string render(const Diagnostic& diagnostic, const SourceFile& source, Style style) {
  return render_any(diagnostic, &source, style);
}

std::string render_unplaced(support::Severity severity, std::string_view message, Style style) {
  const auto [first_line, rest] = llvm::StringRef(message).split('\n');
  Diagnostic diagnostic{.severity = severity, .message = first_line.str()};
  for (const llvm::StringRef line : llvm::split(rest, '\n'))
    if (!line.empty())
      diagnostic.note(line.str());
  return render_any(diagnostic, nullptr, style);
}

} // namespace pcfc::frontend
