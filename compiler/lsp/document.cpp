#include "lsp/document.h"

#include "support/characters.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>

#include <algorithm>

namespace pcfc::lsp {
namespace {

using frontend::Language;

std::string unescaped(llvm::StringRef uri) {
  std::string text;
  for (std::size_t at = 0; at < uri.size(); ++at) {
    std::uint8_t byte = uri[at];
    if (byte == '%' && at + 2 < uri.size() &&
        llvm::tryGetHexFromNibbles(uri[at + 1], uri[at + 2], byte))
      at += 2;
    text += static_cast<char>(byte);
  }
  return text;
}

/// As on the command line, the extension decides. A file that is not yet saved has only the
/// editor's word.
Language language_of(const json::Value& item) {
  const auto uri = required<std::string>(item, "uri");
  const std::string name = member(item, "languageId").getAsString().value_or("").str();
  return frontend::language_of(unescaped(uri.substr(0, uri.find_first_of("?#"))))
      .value_or(frontend::language_of("file." + name).value_or(Language::pcf));
}

std::string uri_of(const std::string& path) {
  llvm::SmallString<256> absolute;
  if (llvm::sys::fs::real_path(path, absolute))
    absolute = path;
  std::string uri = "file://";
  for (const char byte : absolute)
    uri += llvm::isAlnum(byte) || llvm::StringRef("/-._~").contains(byte)
               ? std::string{byte}
               : '%' + llvm::toHex(llvm::StringRef(&byte, 1));
  return uri;
}

std::uint32_t units_of(support::Character character) {
  return character.code > 0xFFFF ? 2 : 1;
}

} // namespace

Document::Document(const json::Value& item, const frontend::Options& options,
                   std::span<const support::SourceFile> preludes)
    : uri_(required<std::string>(item, "uri")), version_(required<std::int64_t>(item, "version")),
      text_(required<std::string>(item, "text")) {
  // One server reads all the languages, so each takes only the options that it has.
  const Language language = language_of(item);
  if (language == Language::pcf)
    options_ = options;
  options_.language = language;
  options_.total = options.total && language <= Language::rec;
  llvm::StringRef path = uri_;
  path.consume_front("file://");
  for (const support::SourceFile& prelude : preludes) {
    // A prelude that is being edited sees only those before it.
    if (llvm::sys::fs::equivalent(prelude.name(), unescaped(path)))
      break;
    if (frontend::language_of(prelude.name()).value_or(Language::pcf) == language &&
        language <= Language::rec)
      preludes_.push_back(prelude);
  }
  start_ = compilation("").source.program().span.begin;
  index_text();
}

void Document::change(const json::Value& params) {
  version_ = required<std::int64_t>(params, "textDocument.version");
  const json::Array* const changes = member(params, "contentChanges").getAsArray();
  if (changes == nullptr)
    throw Refusal{ErrorCode::invalid_params, "contentChanges is missing"};
  for (const json::Value& change : *changes) {
    auto text = required<std::string>(change, "text");
    if (const json::Value& range = member(change, "range"); range.getAsNull())
      text_ = std::move(text);
    else
      text_.replace(span(range).begin - start_, span(range).size(), text);
    index_text();
  }
}

void Document::index_text() {
  line_starts_ = {0};
  inner_bytes_.clear();
  for (std::uint32_t at = 0; at < text_.size();) {
    const support::Character next = support::first_character(std::string_view(text_).substr(at));
    for (std::uint32_t byte = units_of(next); byte < next.bytes.size(); ++byte)
      inner_bytes_.push_back(at + byte);
    at += static_cast<std::uint32_t>(next.bytes.size());
    if (next.code == '\n' || (next.code == '\r' && text_[at] != '\n'))
      line_starts_.push_back(at);
  }
}

frontend::Compilation Document::compilation(std::string text) const {
  // The front ends know only "\n". No byte may move, so the CR of a CRLF becomes a space.
  for (std::size_t at = text.find('\r'); at != std::string::npos; at = text.find('\r', at))
    text[at] = text[at + 1] == '\n' ? ' ' : '\n';
  support::check_source_size(uri_, text.size());
  return {{preludes_, support::SourceFile(uri_, text)}, options_};
}

std::string_view Document::line(std::size_t number) const {
  const std::size_t end =
      number + 1 < line_starts_.size() ? line_starts_[number + 1] : text_.size();
  return llvm::StringRef(text_).slice(line_starts_[number], end).rtrim("\r\n");
}

std::uint32_t Document::offset(const json::Value& position) const {
  const auto number = required<std::uint64_t>(position, "line");
  auto units = required<std::int64_t>(position, "character");
  if (number >= line_starts_.size())
    return start_ + static_cast<std::uint32_t>(text_.size());
  std::string_view rest = line(number);
  while (!rest.empty()) {
    const support::Character next = support::first_character(rest);
    if (units < units_of(next))
      break;
    units -= units_of(next);
    rest.remove_prefix(next.bytes.size());
  }
  return start_ + static_cast<std::uint32_t>(rest.data() - text_.data());
}

support::Span Document::span(const json::Value& range) const {
  const std::uint32_t begin = offset(member(range, "start"));
  return {begin, std::max(begin, offset(member(range, "end")))};
}

json::Value Document::position(std::uint32_t offset) const {
  offset -= std::min(offset, start_);
  const auto number = static_cast<std::size_t>(std::ranges::upper_bound(line_starts_, offset) -
                                               line_starts_.begin() - 1);
  const auto units_before = [&](std::size_t at) {
    return static_cast<std::int64_t>(at) -
           (std::ranges::lower_bound(inner_bytes_, at) - inner_bytes_.begin());
  };
  const std::size_t start = line_starts_[number];
  const std::int64_t units =
      units_before(std::min<std::size_t>(offset, start + line(number).size())) -
      units_before(start);
  return json::Object{{"line", number}, {"character", units}};
}

json::Value Document::range(support::Span span) const {
  return json::Object{{"start", position(span.begin)}, {"end", position(span.end)}};
}

json::Value Document::location(support::Span span) const {
  if (span.begin >= start_)
    return json::Object{{"uri", uri_}, {"range", range(span)}};
  const support::SourceFile whole = compilation("").source;
  const support::Part& part = *std::ranges::find_if(
      whole.parts(), [&](const support::Part& it) { return span.begin <= it.span.end; });
  const Document prelude(json::Object{{"uri", uri_of(part.name)},
                                      {"version", 0},
                                      {"text", std::string(whole.text(part.span))}},
                         {});
  return prelude.location({span.begin - part.span.begin, span.end - part.span.begin});
}

} // namespace pcfc::lsp
