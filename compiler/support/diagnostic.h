// Located messages about a program.
#pragma once

#include "support/span.h"

#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pcfc::support {

enum class Severity : std::uint8_t { error, warning, remark };

struct Note {
  std::string message;
  std::optional<Span> span = std::nullopt;
};

/// A change to the text that would mend an error. Editors offer it.
struct Fix {
  std::string title;
  Span replaced;
  std::string text;
};

class NearestName;

struct Diagnostic {
  Severity severity = Severity::error;
  Span span;
  std::string message;
  std::vector<Note> notes;
  std::vector<std::string> helps;
  std::vector<Fix> fixes;

  Diagnostic& note(std::string text, std::optional<Span> where = std::nullopt);
  Diagnostic& help(std::string text);
  /// The fix that puts `text` in at `offset`.
  Diagnostic& insert(std::uint32_t offset, std::string text);
  /// For an error that spans a name: the help and the fix that give the nearest one, if there is
  /// any. Failing that, the help is `otherwise`, unless it is empty.
  Diagnostic& suggest(const NearestName& search, std::string otherwise = "");
};

/// Thrown once the reasons are in a Diagnostics. The exit status is 1.
struct Rejected : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "the program was rejected"; }
};

/// Thrown after an error, to leave the item that has it. A reader may go on with the next item.
struct Abandoned : Rejected {};

/// Collects the messages about one source file. The driver prints them.
class Diagnostics {
public:
  /// The reference is for adding notes, and lasts until the next message.
  Diagnostic& error(Span span, std::string message);
  Diagnostic& warning(Span span, std::string message);
  Diagnostic& remark(Span span, std::string message);

  /// The error for a name that nothing binds, which is the same in every language.
  Diagnostic& undefined(Span span, std::string_view name);

  /// Takes the latest message back.
  Diagnostic retract();

  /// Reports an error and throws Rejected.
  [[noreturn]] void reject(Span span, std::string message);
  /// Throws Rejected if any error has been reported.
  void reject_if_errors() const;

  [[nodiscard]] std::size_t error_count() const;
  [[nodiscard]] bool has_errors() const { return error_count() > 0; }
  [[nodiscard]] const std::vector<Diagnostic>& all() const { return messages_; }

  /// A reader stops at so many errors.
  std::size_t most_errors = 100;

private:
  std::vector<Diagnostic> messages_;
};

} // namespace pcfc::support
