// Prints terms of any depth without recursion, and of any size within a bound.
#pragma once

#include "support/failure.h"
#include "support/limits.h"
#include "support/utf8.h"

#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace pcfc::calculi {

/// How long a text may be. A shared term can be exponentially longer in print than in memory.
struct Room {
  std::size_t size = 0;
  /// The status of the Failure that a longer text throws. Without one, the text is cut short.
  std::optional<support::ExitStatus> overflow = std::nullopt;

  /// What is printed in full can be read again, so it has the limit of a source file.
  static Room result() { return {support::limits::source_bytes, support::ExitStatus::exhausted}; }
  static Room stage() { return {support::limits::source_bytes, support::ExitStatus::rejected}; }
  static Room columns(std::size_t count) { return {count}; }

  [[noreturn]] void refuse(support::ExitStatus status) const {
    throw support::Failure(status, "the term is too long to print: the limit is " +
                                       std::to_string(size >> 20U) + " MiB");
  }
};

/// A `Part` is whatever the printer has yet to expand, such as a subterm in some position.
template <typename... Part>
class Writer {
public:
  using Item = std::variant<std::string_view, Part...>;

  explicit Writer(Room room) : room_(room) {}

  /// Adds to the text at once.
  void write(std::string_view text) { text_ += text; }
  /// Comes next, before all that was put off earlier.
  void then(std::initializer_list<Item> items) {
    pending_.insert(pending_.end(), std::rbegin(items), std::rend(items));
  }
  /// Puts brackets around what is written and put off from here until the next expansion.
  void bracket_if(bool needed) {
    if (!needed)
      return;
    write("(");
    then({")"});
  }
  /// Whether a subterm lies so far down the left of an excerpt that it is not worth reaching.
  [[nodiscard]] bool too_deep() const {
    return !room_.overflow && pending_.size() > widest_character * room_.size;
  }

  /// Gives each part in turn to `printer.expand`.
  template <typename Printer>
  std::string run(Item first, Printer& printer) {
    const std::size_t most_bytes = room_.overflow ? room_.size : widest_character * room_.size;
    pending_.push_back(first);
    while (!pending_.empty() && text_.size() <= most_bytes) {
      const Item item = pending_.back();
      pending_.pop_back();
      std::visit([&](const auto& part) { dispatch(part, printer); }, item);
    }
    if (!room_.overflow)
      return support::elide(text_, room_.size);
    if (text_.size() > most_bytes)
      room_.refuse(*room_.overflow);
    return std::move(text_);
  }

private:
  static constexpr std::size_t widest_character = 4;

  void dispatch(std::string_view text, auto& /*printer*/) { write(text); }
  void dispatch(const auto& part, auto& printer) { printer.expand(part); }

  Room room_;
  std::string text_;
  std::vector<Item> pending_;
};

} // namespace pcfc::calculi
