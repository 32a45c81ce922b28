#include "support/diagnostic.h"

#include "support/spelling.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <utility>

namespace pcfc::support {

Diagnostic& Diagnostic::note(std::string text, std::optional<Span> where) {
  notes.push_back({std::move(text), where});
  return *this;
}

Diagnostic& Diagnostic::help(std::string text) {
  helps.push_back(std::move(text));
  return *this;
}

Diagnostic& Diagnostic::insert(std::uint32_t offset, std::string text) {
  std::string title = "Insert " + quote(llvm::StringRef(text).trim());
  fixes.push_back({std::move(title), {offset, offset}, std::move(text)});
  return *this;
}

Diagnostic& Diagnostic::suggest(const NearestName& search, std::string otherwise) {
  const std::optional<std::string> hint = search.hint();
  if (!hint)
    return otherwise.empty() ? *this : help(std::move(otherwise));
  fixes.push_back({"Change to " + quote(search.best()), span, search.best()});
  return help(*hint);
}

Diagnostic& Diagnostics::error(Span span, std::string message) {
  return messages_.emplace_back(Diagnostic{Severity::error, span, std::move(message)});
}

Diagnostic& Diagnostics::warning(Span span, std::string message) {
  return messages_.emplace_back(Diagnostic{Severity::warning, span, std::move(message)});
}

Diagnostic& Diagnostics::remark(Span span, std::string message) {
  return messages_.emplace_back(Diagnostic{Severity::remark, span, std::move(message)});
}

Diagnostic& Diagnostics::undefined(Span span, std::string_view name) {
  return error(span, quote(name) + " is not defined");
}

Diagnostic Diagnostics::retract() {
  Diagnostic latest = std::move(messages_.back());
  messages_.pop_back();
  return latest;
}

void Diagnostics::reject(Span span, std::string message) {
  error(span, std::move(message));
  throw Rejected();
}

void Diagnostics::reject_if_errors() const {
  if (has_errors())
    throw Rejected();
}

std::size_t Diagnostics::error_count() const {
  return static_cast<std::size_t>(
      std::ranges::count(messages_, Severity::error, &Diagnostic::severity));
}

} // namespace pcfc::support
