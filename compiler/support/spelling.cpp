#include "support/spelling.h"

#include "support/utf8.h"

#include <fmt/format.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>

namespace pcfc::support {
namespace {

constexpr std::size_t longest_quotation = 40;
/// Comparing two names takes quadratic time, and nobody types longer ones.
constexpr std::size_t longest_compared = 100;

/// Edits, where a change of case is free and swapping two neighbours is one.
unsigned distance(llvm::StringRef left, llvm::StringRef right, unsigned most) {
  const unsigned edits = left.edit_distance_insensitive(right, true, most + 1);
  if (edits == 2 && left.size() == right.size() && std::ranges::is_permutation(left, right))
    return 1;
  return edits;
}

} // namespace

std::string quote(std::string_view text) {
  return fmt::format("`{}`", elide(text, longest_quotation));
}

std::string with_commas(std::size_t number) {
  if (number < 1000)
    return std::to_string(number);
  return fmt::format("{},{:03}", with_commas(number / 1000), number % 1000);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void NearestName::consider(std::string_view candidate) {
  if (candidate == misspelt_ || misspelt_.size() > longest_compared)
    return;
  const auto most = static_cast<unsigned>(std::max(misspelt_.size(), candidate.size()) / 3);
  if (candidate.size() > 2 * misspelt_.size())
    return;
  const unsigned edits = distance(misspelt_, candidate, most);
  if (edits <= most &&
      (best_.empty() || edits < best_distance_ || (edits == best_distance_ && candidate < best_))) {
    best_ = candidate;
    best_distance_ = edits;
  }
}

std::optional<std::string> NearestName::hint() const {
  if (best_.empty())
    return std::nullopt;
  return fmt::format("did you mean {}?", quote(best_));
}

} // namespace pcfc::support
