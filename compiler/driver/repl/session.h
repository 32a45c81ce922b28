// What a REPL remembers, and what it does with an input.
#pragma once

#include "driver/cli/console.h"
#include "driver/command_line.h"
#include "pcf/describe.h"
#include "pcf/syntax.h"

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pcfc::driver {

/// What to show for each term of an input.
enum class Question : std::uint8_t { value, type, lrec, trace, explanation };

/// Keeps the text of the definitions so far, and reads each input as the rest of that program.
class Session {
public:
  /// An explanation is of the kind that `line` has at the time.
  Session(const CommandLine& line, const Console& console, const std::atomic<bool>& interrupted)
      : line_(line), console_(console), interrupted_(interrupted) {}

  /// Keeps the definitions of `preludes` without listing them. Throws Rejected if one fails.
  void start(std::vector<support::SourceFile> preludes);

  /// Keeps the input's definitions and answers for its terms.
  /// If the input is ill formed, it keeps nothing and throws Rejected. A strict definition that
  /// fails is not kept, nor is what follows it.
  void enter(const support::SourceFile& input, Question question);

  /// Each is one term.
  void compare(const support::SourceFile& left, const support::SourceFile& right) const;

private:
  /// Where the input starts in `whole`.
  [[nodiscard]] std::uint32_t input_start(const frontend::Compilation& whole) const;
  pcf::TypedProgram check(frontend::Compilation& whole, const support::SourceFile& input) const;
  bool define(Question question, frontend::Compilation& whole, const pcf::TypedProgram& program,
              std::size_t index);
  std::optional<std::size_t> run_item(Question question, frontend::Compilation& whole,
                                      const pcf::TypedProgram& program, std::size_t index,
                                      const std::string& type) const;

  const CommandLine& line_;
  const Console& console_;
  const std::atomic<bool>& interrupted_;
  std::vector<support::SourceFile> preludes_;
  std::string definitions_;
  /// The bytes that a strict definition printed when it was entered, by its place among the
  /// definitions. A later item evaluates it again, and so much of its output is then left out.
  std::vector<std::size_t> printed_;
};

} // namespace pcfc::driver
