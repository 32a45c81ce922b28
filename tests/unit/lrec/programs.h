// Reading and running L_rec text in tests.
#pragma once

#include "lrec/program.h"
#include "lrec/read.h"
#include "semantics/evaluate.h"
#include "support/failure.h"

#include <cstdint>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>

namespace pcfc::test {

/// Each message as "LINE:COLUMN: text", with a line for each of its notes and helps.
inline std::string describe(const std::string& text, const support::Diagnostics& diagnostics) {
  const support::SourceFile source("test.lrec", text);
  const auto place = [&](support::Span span) {
    const support::Position position = source.position(span.begin);
    return std::to_string(position.line) + ":" + std::to_string(position.column) + ": ";
  };
  std::string all;
  for (const support::Diagnostic& message : diagnostics.all()) {
    all += place(message.span) + message.message + "\n";
    for (const support::Note& note : message.notes)
      all += (note.span ? place(*note.span) : "") + "note: " + note.message + "\n";
    for (const std::string& help : message.helps)
      all += "help: " + help + "\n";
  }
  return all;
}

/// The verified program. An error in the text fails the test.
inline lrec::Program read(const std::string& text) {
  support::Diagnostics diagnostics;
  try {
    lrec::Program program = lrec::read({"test.lrec", text}, diagnostics).program;
    lrec::verify(program);
    return program;
  } catch (const support::Rejected&) {
    throw std::runtime_error(describe(text, diagnostics) + text.substr(0, 2000));
  }
}

inline std::string repeat(const std::string& text, std::size_t times) {
  std::string all;
  for (std::size_t count = 0; count < times; ++count)
    all += text;
  return all;
}

/// What a run that spends all its fuel gives.
constexpr const char* diverges = "diverges";
constexpr std::uint64_t usual_fuel = 100'000;

/// The results, separated by "; ".
inline std::string run(const lrec::Program& program, semantics::Options options = {},
                       std::uint64_t fuel = usual_fuel) {
  support::Stepper stepper({.fuel = fuel});
  std::ostringstream out;
  try {
    semantics::evaluate(program, options, {}, stepper, out);
  } catch (const support::Failure& failure) {
    if (failure.status() != support::ExitStatus::exhausted)
      throw;
    return diverges;
  }
  std::string results;
  std::istringstream lines(out.str());
  for (std::string line; std::getline(lines, line);)
    results += (results.empty() ? "" : "; ") + line;
  return results;
}

inline std::string run(const std::string& text, semantics::Options options = {},
                       std::uint64_t fuel = usual_fuel) {
  return run(read(text), options, fuel);
}

} // namespace pcfc::test
