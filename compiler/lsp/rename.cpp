// No rule of scope is repeated here. The renamed text is read, and must have the same bindings and
// no more errors. That also covers keywords, predefined names and spellings that depend on context.
#include "lsp/rename.h"

#include "support/spelling.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <map>

namespace pcfc::lsp {
namespace {

using frontend::Index;
using support::quote;
using support::Span;

[[noreturn]] void refuse(std::string reason) {
  throw Refusal{ErrorCode::request_failed, std::move(reason)};
}

/// For each use in the order of the text, the number of its binder.
std::vector<std::size_t> bindings(const Index& index) {
  std::map<std::uint32_t, std::size_t> by_place;
  for (const auto [number, name] : llvm::enumerate(index.names))
    for (const Span use : name.uses)
      by_place[use.begin] = number;
  const auto numbers = llvm::make_second_range(by_place);
  return {numbers.begin(), numbers.end()};
}

bool has_word(llvm::StringRef text, llvm::StringRef word) {
  const auto is_letter = [&](std::size_t at) {
    return at < text.size() && (llvm::isAlnum(text[at]) || text[at] == '_' || text[at] == '\'');
  };
  for (std::size_t at = text.find(word); at != llvm::StringRef::npos; at = text.find(word, at + 1))
    if (!is_letter(at - 1) && !is_letter(at + word.size()))
      return true;
  return false;
}

} // namespace

std::vector<Span> occurrences(const Index::Name& name) {
  std::vector<Span> all = name.uses;
  all.push_back(name.binder);
  std::ranges::sort(all, {}, &Span::begin);
  return all;
}

void check_renaming(const Document& document, const Index& index, std::size_t errors,
                    const Index::Name& name, const std::string& new_name) {
  const support::SourceFile before = document.compilation().source;
  for (const Span unread : index.unread) {
    const llvm::StringRef text =
        llvm::StringRef(before.text())
            .slice(std::max(unread.begin, name.scope.begin), std::min(unread.end, name.scope.end));
    if (has_word(text, name.text) || has_word(text, new_name))
      refuse(fmt::format("mend the error in the item on line {} first: it may use {} or {}",
                         required<std::int64_t>(document.position(unread.begin), "line") + 1,
                         quote(name.text), quote(new_name)));
  }

  std::string text;
  std::uint32_t done = document.start();
  for (const Span place : occurrences(name)) {
    text.append(before.text({done, place.begin})).append(new_name);
    done = place.end;
  }
  frontend::Compilation after = document.compilation(text.append(before.text().substr(done)));
  const Index renamed = frontend::index(after);

  const auto number = static_cast<std::size_t>(&name - index.names.data());
  if (renamed.names.size() != index.names.size() || renamed.unread.size() != index.unread.size() ||
      after.source.text(renamed.names[number].binder) != new_name)
    refuse(quote(new_name) + " cannot be a name here");
  if (bindings(renamed) != bindings(index) || after.diagnostics.error_count() > errors)
    refuse(
        fmt::format("calling it {} would capture a variable, or clash with one", quote(new_name)));
}

} // namespace pcfc::lsp
