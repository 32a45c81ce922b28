// Explanations for a terminal.
#include "explain/formats.h"
#include "support/spelling.h"
#include "support/utf8.h"

#include <fmt/format.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace pcfc::explain {
namespace {

using support::count_characters;
using support::Span;

/// The end of the word that starts at `begin`. A string literal is part of one word.
std::uint32_t end_of_word(std::string_view text, std::uint32_t begin) {
  std::uint32_t end = begin;
  for (bool in_string = false; end < text.size() && (in_string || text[end] != ' '); ++end) {
    if (text[end] == '"')
      in_string = !in_string;
    else if (in_string && text[end] == '\\')
      ++end;
  }
  return end;
}

/// Breaks a term at spaces. Only a word that is longer than `columns` makes a line longer.
std::vector<Span> break_lines(std::string_view text, std::size_t columns) {
  std::vector<Span> lines{Span()};
  std::size_t used = 0;
  for (std::uint32_t begin = 0; begin < text.size(); begin = lines.back().end + 1) {
    const std::uint32_t end = end_of_word(text, begin);
    const std::size_t width = count_characters(text.substr(begin, end - begin));
    if (used > 0 && used + width > columns) {
      lines.push_back({begin, end});
      used = 0;
    }
    lines.back().end = end;
    used += width + 1;
  }
  return lines;
}

class TextWriter {
public:
  TextWriter(Kind kind, Terminal terminal) : kind_(kind), terminal_(terminal) {}

  void write(const Explanation& explanation) {
    text_ += text_.empty() ? "" : "\n";
    if (!explanation.name.empty())
      text_ += explanation.name + ":\n";
    std::visit([&](const auto& body) { write_body(body); }, explanation.body);
    if (!explanation.stop.empty())
      for (const llvm::StringRef line : llvm::split(explanation.stop, '\n'))
        text_ += "-- " + line.str() + '\n';
  }

  std::string take() { return std::move(text_); }

private:
  static constexpr std::size_t gap = 4;

  void write_body(const Sequence& steps) {
    std::size_t widest = 0;
    for (const Step& step : steps)
      widest = std::max(widest, count_characters(step.term.text));
    const std::size_t rule_column = 2 + std::min(widest, room(2) + gap) + gap;
    for (const Step& step : steps) {
      const std::size_t used = write_term(&step == &steps.front() ? "  " : "→ ", step.term);
      write_rule(step.rule, step.output, used + gap > rule_column ? gap : rule_column - used);
    }
  }

  void write_body(const Tree& root) {
    const auto write_node = [&](const Tree& node, std::size_t level) {
      std::string margin(2 * std::min(level, deepest_indent), ' ');
      if (level > deepest_indent)
        margin += fmt::format("[{}] ", level);
      write_term(margin, {judgement_of(node, kind_)});
      write_rule(kind_ == Kind::calls ? "" : node.rule, node.output, gap);
    };
    if (kind_ != Kind::calls) {
      walk(root, 0, write_node);
      return;
    }
    for (const Tree& call : root.premises)
      walk(call, 0, write_node);
    write_term("", {root.outcome.value_or("⊥")});
    text_ += '\n';
  }

  void write_body(const Cost& cost) {
    text_ += support::counted(cost.steps, "transition") + '\n';
    const std::size_t digits = std::to_string(cost.steps).size();
    for (const CountTable& table : tables_of(cost)) {
      text_ += table.title + ":\n";
      for (const auto& [count, label] : table.rows)
        text_ += fmt::format("  {:>{}}  {}\n", count, digits, label);
    }
  }

  /// The columns for each line of a term after a margin, less those of a hanging indent and a rule.
  [[nodiscard]] std::size_t room(std::size_t margin) const {
    constexpr std::size_t fewest = 20;
    constexpr std::size_t longest_rule = 8;
    const std::size_t taken = margin + 2 * gap + longest_rule;
    return std::max(terminal_.columns, taken + fewest) - taken;
  }

  /// Gives the columns that its last line takes.
  std::size_t write_term(std::string_view margin, const support::ShownTerm& term) {
    const std::size_t indent = count_characters(margin);
    const bool fits = count_characters(term.text) <= room(indent) + gap;
    std::size_t used = 0;
    for (const Span line : break_lines(term.text, fits ? SIZE_MAX : room(indent))) {
      text_ += line.begin == 0 ? std::string(margin) : '\n' + std::string(indent + gap, ' ');
      const auto part = [&](std::uint32_t begin, std::uint32_t end) {
        return std::string_view(term.text).substr(begin, end - begin);
      };
      const std::uint32_t begin = std::clamp(term.redex.begin, line.begin, line.end);
      const std::uint32_t end = std::clamp(term.redex.end, line.begin, line.end);
      if (terminal_.has_colour && begin < end)
        text_ += fmt::format("{}\x1b[1;4;36m{}\x1b[0m{}", part(line.begin, begin), part(begin, end),
                             part(end, line.end));
      else
        text_ += part(line.begin, line.end);
      used = indent + (line.begin == 0 ? 0 : gap) + count_characters(part(line.begin, line.end));
    }
    return used;
  }

  void write_rule(std::string_view rule, std::string_view output, std::size_t spaces) {
    if (!rule.empty())
      text_.append(spaces, ' ').append(rule);
    if (!output.empty())
      text_ += ' ' + printed_line(output);
    text_ += '\n';
  }

  Kind kind_;
  Terminal terminal_;
  std::string text_;
};

} // namespace

std::string render_text(const Report& report, Terminal terminal) {
  TextWriter writer(report.kind, terminal);
  for (const Explanation& explanation : report.explanations)
    writer.write(explanation);
  return writer.take();
}

} // namespace pcfc::explain
