// What the tests of the three calculi share.
#pragma once

#include "support/diagnostic.h"
#include "support/failure.h"
#include "support/source.h"
#include "support/stepper.h"

#include <cstdint>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <utility>

namespace pcfc::calculi::testing {

struct Input {
  explicit Input(std::string text) : source("test", std::move(text)) {}

  /// The messages with which `work` rejects the input, one to a line, or "accepted".
  std::string rejection(llvm::function_ref<void()> work) const {
    try {
      work();
    } catch (const support::Rejected&) {
      return messages();
    }
    return "accepted";
  }

  support::SourceFile source;
  support::Diagnostics diagnostics;

private:
  [[nodiscard]] std::string place(support::Span span) const {
    const support::Position position = source.position(span.begin);
    return std::to_string(position.line) + ":" + std::to_string(position.column) + " ";
  }

  [[nodiscard]] std::string messages() const {
    std::string text;
    for (const support::Diagnostic& error : diagnostics.all()) {
      text += (text.empty() ? "" : "\n") + place(error.span) + error.message;
      for (const support::Note& note : error.notes)
        text += " | " + (note.span ? place(*note.span) : "") + note.message;
      for (const std::string& help : error.helps)
        text += " | " + help;
    }
    return text;
  }
};

struct Outcome {
  /// Nothing if the run ended with the status `exhausted`.
  std::optional<std::string> value;
  std::uint64_t steps = 0;
  std::string failure;
};

inline Outcome run_with(support::Stepper::Options options,
                        llvm::function_ref<std::string(support::Stepper&)> work) {
  support::Stepper stepper(options);
  try {
    std::string value = work(stepper);
    return {std::move(value), stepper.steps(), ""};
  } catch (const support::Failure& failure) {
    if (failure.status() != support::ExitStatus::exhausted)
      throw;
    return {std::nullopt, stepper.steps(), failure.what()};
  }
}

inline std::string repeat(std::string_view text, std::size_t count) {
  std::string result;
  for (; count > 0; --count)
    result += text;
  return result;
}

/// The same choices from the same seed, on every standard library.
class Dice {
public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  unsigned below(std::size_t bound) { return static_cast<unsigned>(engine_() % bound); }
  bool one_in(unsigned bound) { return below(bound) == 0; }

private:
  std::mt19937 engine_;
};

} // namespace pcfc::calculi::testing
