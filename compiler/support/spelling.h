// Words for messages: quoting, counting, and the name that a misspelt one was meant to be.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace pcfc::support {

/// `text` in backquotes, cut short if it is long.
std::string quote(std::string_view text);
/// As in "100,000".
std::string with_commas(std::size_t number);
/// As in "1 argument" and "2 arguments".
std::string counted(std::size_t count, std::string_view noun);

/// Is shown each name in scope, and keeps the nearest. Ties go to the first in byte order.
class NearestName {
public:
  explicit NearestName(std::string_view misspelt) : misspelt_(misspelt) {}

  void consider(std::string_view candidate);
  /// Empty unless some name was near enough.
  [[nodiscard]] const std::string& best() const { return best_; }
  /// "did you mean `name`?", if there is such a name.
  [[nodiscard]] std::optional<std::string> hint() const;

private:
  std::string misspelt_;
  std::string best_;
  unsigned best_distance_ = 0;
};

} // namespace pcfc::support
