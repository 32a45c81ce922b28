// Shorthands for the tests of the front ends.
#pragma once

#include "pcf/read.h"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <string>

namespace pcfc::testing {

inline pcf::TypedProgram read_pcf(const std::string& text) {
  support::Diagnostics diagnostics;
  return pcf::read(support::SourceFile("test.pcf", text), diagnostics);
}

inline std::string repeat(const std::string& text, std::size_t count) {
  std::string all;
  for (; count != 0; --count)
    all += text;
  return all;
}

/// What `reader` reports, one line to a message, note or help, each after its LINE:COLUMN.
inline std::string
messages_of(const std::string& text,
            llvm::function_ref<void(const support::SourceFile&, support::Diagnostics&)> reader) {
  const support::SourceFile source("test", text);
  support::Diagnostics diagnostics;
  std::string lines;
  try {
    reader(source, diagnostics);
    lines = "accepted\n";
  } catch (const support::Rejected&) {
    lines = "";
  }
  const auto place = [&](support::Span span) {
    const support::Position position = source.position(span.begin);
    return std::to_string(position.line) + ":" + std::to_string(position.column) + " ";
  };
  for (const support::Diagnostic& diagnostic : diagnostics.all()) {
    lines += place(diagnostic.span) + diagnostic.message + "\n";
    for (const support::Note& note : diagnostic.notes)
      lines += "note: " + (note.span ? place(*note.span) : "") + note.message + "\n";
    for (const std::string& help : diagnostic.helps)
      lines += "help: " + help + "\n";
  }
  return lines;
}

} // namespace pcfc::testing
