#include "harness/directives.h"

#include "support/failure.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <array>

namespace pcfc::tools {
namespace {

using llvm::StringRef;

constexpr StringRef byte_order_mark = "\xEF\xBB\xBF";

struct HeaderLine {
  /// With its line end.
  StringRef text;
  /// Empty unless the line is a directive.
  StringRef name;
  StringRef value;
};

HeaderLine classify(StringRef line) {
  constexpr std::array<StringRef, 6> names{"expect", "args", "error", "flags", "steps", "memory"};
  StringRef comment = line.trim();
  if (!comment.consume_front("--"))
    return {line};
  comment = comment.trim();
  if (comment == "diverges")
    return {line, comment};
  const auto [name, value] = comment.split(':');
  if (comment.contains(':') && llvm::is_contained(names, name))
    return {line, name, value.trim()};
  return {line};
}

/// Takes the leading comments and blank lines off `text`.
std::vector<HeaderLine> take_header(StringRef& text) {
  std::vector<HeaderLine> header;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
    const StringRef line = text.take_front(end + (text.substr(end).starts_with("\r\n") ? 2 : 1));
    const StringRef start = line.ltrim();
    if (!start.empty() && !start.starts_with("--") && !start.starts_with("#") &&
        !start.starts_with("//"))
      break;
    header.push_back(classify(line));
    text = text.drop_front(line.size());
  }
  return header;
}

std::vector<std::string> words_of(StringRef text) {
  llvm::SmallVector<StringRef> words;
  llvm::SplitString(text, words);
  return {words.begin(), words.end()};
}

class Reader {
public:
  Directives read(StringRef text) {
    for (const HeaderLine& line : take_header(text)) {
      ++line_number_;
      read_directive(line.name, line.value);
    }
    spread_divergence();
    return directives_;
  }

private:
  void read_directive(StringRef name, StringRef value) {
    if (name == "args") {
      has_bare_run_ = has_bare_run_ || (!seen_arguments_ && !directives_.runs.empty());
      seen_arguments_ = true;
      directives_.runs.push_back({.arguments = words_of(value)});
    } else if (name == "expect") {
      current_run().expected.push_back(value.str());
    } else if (name == "diverges") {
      current_run().diverges = true;
    } else if (name == "steps") {
      current_run().steps = number(name, value);
    } else if (name == "flags") {
      llvm::append_range(directives_.flags, words_of(value));
    } else if (name == "memory") {
      directives_.mebibytes = number(name, value);
    } else if (name == "error") {
      if (directives_.error)
        refuse("a test has only one `error:`, for the first error");
      const auto [line, word] = llvm::getToken(value);
      directives_.error = {number(name, line), word.trim().str()};
    }
    if (directives_.error && !directives_.runs.empty())
      refuse("a program that is rejected cannot also be run");
  }

  Run& current_run() {
    if (directives_.runs.empty())
      directives_.runs.emplace_back();
    return directives_.runs.back();
  }

  /// A lone `diverges` above the first `args:` speaks of every run.
  void spread_divergence() {
    std::vector<Run>& runs = directives_.runs;
    if (!has_bare_run_ || !runs.front().diverges || !runs.front().expected.empty())
      return;
    runs.erase(runs.begin());
    for (Run& run : runs)
      run.diverges = true;
  }

  [[nodiscard]] std::uint64_t number(StringRef name, StringRef word) const {
    std::uint64_t value = 0;
    if (!llvm::to_integer(word, value, 10))
      refuse(fmt::format("`{}:` needs a number, not '{}'", name.str(), word.str()));
    return value;
  }

  [[noreturn]] void refuse(const std::string& message) const {
    throw support::Failure(support::ExitStatus::rejected,
                           fmt::format("line {}: {}", line_number_, message));
  }

  Directives directives_;
  std::size_t line_number_ = 0;
  bool seen_arguments_ = false;
  bool has_bare_run_ = false;
};

std::vector<std::string> write_directives(const Directives& directives) {
  std::vector<std::string> lines;
  if (!directives.flags.empty())
    lines.push_back("flags: " + llvm::join(directives.flags, " "));
  if (directives.mebibytes)
    lines.push_back(fmt::format("memory: {}", *directives.mebibytes));
  if (directives.error)
    lines.push_back(fmt::format("error: {} {}", directives.error->line, directives.error->word));
  for (const Run& run : directives.runs) {
    if (!run.arguments.empty() || directives.runs.size() > 1)
      lines.push_back("args: " + llvm::join(run.arguments, " "));
    for (const std::string& line : run.expected)
      lines.push_back("expect: " + line);
    if (run.diverges)
      lines.emplace_back("diverges");
    if (run.steps)
      lines.push_back(fmt::format("steps: {}", *run.steps));
  }
  return lines;
}

StringRef first_line_end(StringRef text) {
  const StringRef rest = text.substr(text.find_first_of("\r\n"));
  if (rest.starts_with("\r\n"))
    return "\r\n";
  return rest.starts_with("\r") ? "\r" : "\n";
}

} // namespace

Directives read_directives(std::string_view text) {
  return Reader().read(text);
}

std::string with_directives(std::string_view text, Directives directives) {
  StringRef body = text;
  std::string result = body.consume_front(byte_order_mark) ? byte_order_mark.str() : "";
  const StringRef line_end = first_line_end(body);
  const std::vector<HeaderLine> header = take_header(body);
  const auto is_directive = [](const HeaderLine& line) { return !line.name.empty(); };
  const auto old_count = static_cast<std::size_t>(llvm::count_if(header, is_directive));
  if (directives.error && directives.error->line > header.size())
    directives.error->line += write_directives(directives).size() - old_count;
  const std::vector<std::string> fresh = write_directives(directives);

  // The new lines take the places of the old, so that comments between them stay in place.
  // What is left over follows the last old one, or else the first paragraph of comments.
  std::size_t written = 0;
  const auto write_up_to = [&](std::size_t count) {
    for (; written < std::min(count, fresh.size()); ++written)
      result += (StringRef("-- " + fresh[written]).rtrim() + line_end).str();
  };
  std::size_t replaced = 0;
  for (const HeaderLine& line : header) {
    if (is_directive(line)) {
      write_up_to(++replaced == old_count ? fresh.size() : replaced);
      continue;
    }
    if (old_count == 0 && line.text.trim().empty())
      write_up_to(fresh.size());
    result += line.text;
    if (line.text.find_first_of("\r\n") == StringRef::npos)
      result += line_end;
  }
  write_up_to(fresh.size());
  return result + body.str();
}

} // namespace pcfc::tools
