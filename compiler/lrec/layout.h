// Text that is laid out in lines, for the printer.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

namespace pcfc::lrec {

/// A group is first tried on one line. A try stops at the margin, so layout takes linear time.
class Layout {
public:
  /// Writes what must not be split. Past the margin and its slack, it starts a new line first.
  void write(std::string_view text) {
    if (trying_) {
      overflowed_ = overflowed_ || column() + text.size() > margin;
      if (overflowed_)
        return;
    } else if (column() + text.size() > margin + slack && column() > indent_) {
      new_line(indent_);
    }
    if (text.starts_with(' ') && column() == indent_ && indent_ != 0)
      text.remove_prefix(1);
    text_ += text;
  }

  /// A space in a group that is on one line, else a new line.
  void gap(std::size_t indent) {
    if (trying_)
      write(" ");
    else
      new_line(indent);
  }

  /// A space if `width` more columns fit, else a new line.
  void soft_gap(std::size_t indent, std::size_t width) {
    if (column() + 1 + width <= margin)
      write(" ");
    else
      gap(indent);
  }

  void new_line(std::size_t indent) {
    while (text_.ends_with(' '))
      text_.pop_back();
    text_ += '\n';
    line_start_ = text_.size();
    indent_ = std::min(indent, deepest_indent);
    text_.append(indent_, ' ');
  }

  /// Writes `group` on this line and returns true, or writes nothing and returns false.
  bool try_on_one_line(llvm::function_ref<void()> group) {
    if (trying_) {
      if (!overflowed_)
        group();
      return true;
    }
    const std::size_t start = text_.size();
    trying_ = true;
    group();
    trying_ = false;
    if (overflowed_)
      text_.resize(start);
    return !std::exchange(overflowed_, false);
  }

  bool try_after_space(llvm::function_ref<void()> group) {
    return try_on_one_line([&] {
      write(" ");
      group();
    });
  }

  /// The same after a gap, which is taken back if the group does not fit.
  bool try_after_gap(std::size_t indent, llvm::function_ref<void()> group) {
    const auto before = std::tuple(text_.size(), line_start_, indent_);
    gap(indent);
    if (try_on_one_line(group))
      return true;
    text_.resize(std::get<0>(before));
    std::tie(std::ignore, line_start_, indent_) = before;
    return false;
  }

  /// Writes `group` on this line if it fits, else with its gaps as new lines.
  void group(llvm::function_ref<void()> group) {
    if (!try_on_one_line(group))
      group();
  }

  /// Whether the present try has failed already.
  [[nodiscard]] bool is_full() const { return overflowed_; }
  std::string take() { return std::move(text_); }

private:
  [[nodiscard]] std::size_t column() const { return text_.size() - line_start_; }

  static constexpr std::size_t margin = 88;
  /// Room for the brackets that close a deep term.
  static constexpr std::size_t slack = 12;
  static constexpr std::size_t deepest_indent = 40;

  std::string text_;
  std::size_t line_start_ = 0;
  std::size_t indent_ = 0;
  bool trying_ = false;
  bool overflowed_ = false;
};

} // namespace pcfc::lrec
