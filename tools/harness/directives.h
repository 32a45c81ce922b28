// A test is one program whose leading comments say what must happen.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::tools {

/// One run of the program.
struct Run {
  std::vector<std::string> arguments = {};
  /// The lines of standard output.
  std::vector<std::string> expected = {};
  /// After those lines it prints nothing more, and does not finish.
  bool diverges = false;
  std::optional<std::uint64_t> steps = std::nullopt;

  friend bool operator==(const Run&, const Run&) = default;
};

struct ExpectedError {
  std::uint64_t line = 0;
  /// Some `error:`, `note:` or `help:` line holds it. It may be empty.
  std::string word = {};

  friend bool operator==(const ExpectedError&, const ExpectedError&) = default;
};

struct Directives {
  std::vector<std::string> flags = {};
  std::optional<std::uint64_t> mebibytes = std::nullopt;
  std::optional<ExpectedError> error = std::nullopt;
  /// Empty if the file asks for no run.
  std::vector<Run> runs = {};

  friend bool operator==(const Directives&, const Directives&) = default;
};

/// Throws a Failure that names the line of a malformed directive.
Directives read_directives(std::string_view text);

/// `text` with these directives in place of its own. All else stays, line ends included.
/// An expected error's line is taken as one of `text`, and moves as that line does.
std::string with_directives(std::string_view text, Directives directives);

} // namespace pcfc::tools
