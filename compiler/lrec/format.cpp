#include "lrec/format.h"

#include "support/scanner.h"

#include <llvm/ADT/StringExtras.h>

#include <array>

namespace pcfc::lrec {
namespace {

/// Indexed by support::Scalar.
constexpr auto holes = std::to_array<llvm::StringLiteral>({"{N}", "{Bool}", "{Int}"});

std::string with_braces_doubled(llvm::StringRef text) {
  return llvm::join(llvm::split(text, '{'), "{{");
}

} // namespace

std::optional<Format> parse_format(std::string_view text) {
  Format format;
  for (llvm::StringRef rest = text; !rest.empty();) {
    if (rest.front() != '{' || rest.starts_with("{{")) {
      (format.scalar ? format.after : format.before) += rest.front();
      rest = rest.drop_front(rest.front() == '{' ? 2 : 1);
      continue;
    }
    const auto hole =
        llvm::find_if(holes, [&](llvm::StringRef name) { return rest.consume_front(name); });
    if (hole == holes.end() || format.scalar)
      return std::nullopt;
    format.scalar = static_cast<support::Scalar>(hole - holes.begin());
  }
  return format;
}

std::string spell_put(const Format& format) {
  std::string text = with_braces_doubled(format.before);
  if (format.scalar)
    text += holes.at(static_cast<std::size_t>(*format.scalar));
  return "put " + support::string_literal(text + with_braces_doubled(format.after));
}

} // namespace pcfc::lrec
