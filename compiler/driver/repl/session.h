// What a REPL remembers, and what it does with an input.
#pragma once

#include "driver/cli/console.h"
#include "driver/command_line.h"
#include "pcf/describe.h"

#include <atomic>
#include <cstdint>
#include <string>

namespace pcfc::driver {

/// What to show for each term of an input.
enum class Question : std::uint8_t { value, type, lrec, trace };

/// Keeps the text of the definitions so far, and reads each input as the rest of that program.
class Session {
public:
  Session(const CommandLine& line, const Console& console, const std::atomic<bool>& interrupted)
      : line_(line), console_(console), interrupted_(interrupted) {}

  /// Keeps the input's definitions and answers for its terms.
  /// If the input is ill formed, it keeps nothing and throws Rejected.
  void enter(const support::SourceFile& input, Question question);

private:
  pcf::TypedProgram check(frontend::Compilation& whole, const support::SourceFile& input) const;
  void answer(Question question, frontend::Compilation& whole, const pcf::TypedProgram& program,
              const pcf::Signature& term) const;

  const CommandLine& line_;
  const Console& console_;
  const std::atomic<bool>& interrupted_;
  std::string definitions_;
};

} // namespace pcfc::driver
