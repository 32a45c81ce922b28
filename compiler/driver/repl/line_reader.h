// Lines from standard input: on a terminal, with a prompt, editing and history from libedit.
#pragma once

#include <histedit.h>

#include <memory>
#include <optional>
#include <string>

namespace pcfc::driver {

class LineReader {
public:
  LineReader();
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;
  ~LineReader() = default;

  [[nodiscard]] bool interactive() const { return editor_ != nullptr; }

  /// A line without its end. Nothing at the end of the input, or if a signal came first.
  std::optional<std::string> read(const std::string& prompt);

private:
  static const char* prompt_of(EditLine* editor);
  void remember(const std::string& line);

  std::string prompt_;
  /// Empty if history cannot be kept.
  std::string history_path_;
  std::unique_ptr<History, decltype(&history_end)> history_{nullptr, history_end};
  std::unique_ptr<EditLine, decltype(&el_end)> editor_{nullptr, el_end};
};

} // namespace pcfc::driver
