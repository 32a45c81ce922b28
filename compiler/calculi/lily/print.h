// Writes types and terms in the syntax of .lily files.
#pragma once

#include "calculi/lily/program.h"
#include "calculi/writer.h"

#include <span>
#include <string>
#include <string_view>

namespace pcfc::calculi::lily {

/// With only a room, the text is a program that needs no other.
struct Style {
  Room room;
  /// For messages and traces: types go by these names, and heap variables by their own.
  const Abbreviations* abbreviations = nullptr;
  /// The names of the binders of loose indices, outermost first.
  std::span<const std::string_view> variables = {};
  std::span<const std::string_view> type_variables = {};
};

std::string print(Type type, const Style& style);
std::string print(const Term& term, const Style& style);

} // namespace pcfc::calculi::lily
